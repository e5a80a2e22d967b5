package io.dualgap.methods.linalg;

import java.util.function.ToDoubleFunction;

/** Derivatives from values. */
public final class Differences {
    /** The cube root of the rounding unit, where a central difference errs least. */
    private static final double STEP = 6e-6;

    private Differences() {}

    /** The central difference along a direction of length 1. */
    public static double slope(ToDoubleFunction<double[]> function, double[] point, double[] direction) {
        double step = STEP * Math.max(1, Math.abs(Vectors.dot(point, direction)));
        return (function.applyAsDouble(Vectors.plus(point, step, direction))
                        - function.applyAsDouble(Vectors.plus(point, -step, direction)))
                / (2 * step);
    }

    public static double[] gradient(ToDoubleFunction<double[]> function, double[] point) {
        return Vectors.of(point.length, j -> slope(function, point, Vectors.unit(point.length, j)));
    }
}
