package io.dualgap.methods.loss;

import java.util.function.DoubleUnaryOperator;

/** A loss of a single prediction. */
abstract class ScalarLoss implements RowLoss {
    private static final int MAX_NEWTON_STEPS = 100;

    /** Returns ℓ(z), and writes ℓ′(z) to {@code slope[0]}. */
    abstract double value(double z, double y, double[] slope);

    abstract double curvature(double z, double y, double slope);

    abstract double stiffness(double z, double y, double slope);

    abstract double conjugate(double alpha, double y);

    /** The slope at the z that solves z + q ℓ′(z) = b. {@code near} is a guess at that z. */
    abstract double proxSlope(double b, double y, double q, double near);

    @Override
    public final int width() {
        return 1;
    }

    @Override
    public final double value(double[] z, double y, double[] slope) {
        return value(z[0], y, slope);
    }

    @Override
    public final void curve(double[] z, double y, double[] slope, double[] vector) {
        vector[0] *= curvature(z[0], y, slope[0]);
    }

    @Override
    public final double stiffness(double[] z, double y, double[] slope) {
        return stiffness(z[0], y, slope[0]);
    }

    @Override
    public final double conjugate(double[] alpha, double y) {
        return conjugate(alpha[0], y);
    }

    @Override
    public final void ascend(double[] z, double y, double q, double[] alpha) {
        alpha[0] = proxSlope(z[0] + q * alpha[0], y, q, z[0]);
    }

    /** {@link #proxSlope} by Newton's method, kept inside a bracket of z by bisection. */
    final double solveProx(
            DoubleUnaryOperator slopeAt, double b, double y, double q, double near, double low, double high) {
        double lo = low;
        double hi = high;
        double z = Math.max(lo, Math.min(hi, near));
        double lastStep = Double.POSITIVE_INFINITY;
        for (int k = 0; k < MAX_NEWTON_STEPS; k++) {
            double slope = slopeAt.applyAsDouble(z);
            double curvature = curvature(z, y, slope);
            double step = (b - z - q * slope) / (1 + q * curvature);
            if (Math.abs(step) < 1e-5) {
                return slope + curvature * step;
            }
            lo = step > 0 ? z : lo;
            hi = step > 0 ? hi : z;
            boolean safe = z + step >= lo && z + step <= hi && Math.abs(step) < 0.9 * lastStep;
            lastStep = Math.abs(step);
            z = safe ? z + step : (lo + hi) / 2;
        }
        return slopeAt.applyAsDouble(z);
    }

    static double xLogX(double x) {
        return x > 0 ? x * Math.log(x) : 0;
    }

    static double clamp(double value, double low, double high) {
        return Math.max(low, Math.min(high, value));
    }
}
