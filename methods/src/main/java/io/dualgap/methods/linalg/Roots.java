package io.dualgap.methods.linalg;

import java.util.function.DoubleUnaryOperator;
import org.apache.commons.math3.analysis.solvers.BrentSolver;

/** Roots of functions of one variable. */
public final class Roots {
    private static final int MAX_EVALUATIONS = 5000;

    private Roots() {}

    /** Walks from a guess in doubling strides until the sign changes, then closes in by Brent's method. */
    public static double ofIncreasing(DoubleUnaryOperator function, double guess, double stride) {
        double direction = function.applyAsDouble(guess) < 0 ? 1 : -1;
        double near = guess;
        double far = guess + direction * Math.max(stride, Math.ulp(guess));
        while (direction * function.applyAsDouble(far) < 0) {
            double next = far + 2 * (far - near);
            near = far;
            far = next;
            if (!Double.isFinite(far)) {
                return near;
            }
        }
        return new BrentSolver(1e-15, 1e-15 * stride, 0)
                .solve(MAX_EVALUATIONS, function::applyAsDouble, Math.min(near, far), Math.max(near, far));
    }
}
