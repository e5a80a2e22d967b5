package io.dualgap.methods.loss;

import io.dualgap.methods.kernel.Exponential;

/** ln(1 + e^(−yz)) for y = ±1. */
public final class Logistic extends ScalarLoss {
    @Override
    double value(double z, double y, double[] slope) {
        double margin = y * z;
        double small = Exponential.of(-Math.abs(margin));
        slope[0] = -y * (margin > 0 ? small : 1) / (1 + small);
        // The logarithm is an intrinsic and log1p is not; the series covers where 1 + small would lose digits.
        double tail = small < 1e-4 ? small * (1 - small * (0.5 - small / 3)) : Math.log(1 + small);
        return Math.max(0, -margin) + tail;
    }

    @Override
    double curvature(double z, double y, double slope) {
        return Math.abs(slope) * (1 - Math.abs(slope));
    }

    /** A wrong prediction's curvature is tiny, but will not stay so. */
    @Override
    double stiffness(double z, double y, double slope) {
        return y * z < 0 ? 0.25 / Math.max(1, -y * z / 2) : clamp(2 * curvature(z, y, slope), 1e-12, 0.25);
    }

    @Override
    double conjugate(double alpha, double y) {
        return xLogX(-y * alpha) + xLogX(1 + y * alpha);
    }

    /** The chi-square distance bounds the Kullback-Leibler one. */
    @Override
    public void tighten(double[] z, double y, double[] slope, double[] bound) {
        if (y * z[0] > -10) {
            bound[0] = slope[0] * z[0];
            bound[1] = Math.abs(slope[0]) / (1 - Math.abs(slope[0]));
        }
    }

    @Override
    double proxSlope(double b, double y, double q, double near) {
        return solveProx(
                z -> -y / (1 + Exponential.of(y * z)), b, y, q, near, Math.min(b, b + y * q), Math.max(b, b + y * q));
    }

    @Override
    public double recession(double[] z, double y) {
        return y * z[0];
    }

    @Override
    public Shape shape() {
        return Shape.EXPONENTIAL;
    }

    @Override
    public double greatestCurvature() {
        return 0.25;
    }
}
