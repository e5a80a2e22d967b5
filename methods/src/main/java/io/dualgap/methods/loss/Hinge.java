package io.dualgap.methods.loss;

/** max(0, 1 − yz) for y = ±1. */
public final class Hinge extends ScalarLoss {
    @Override
    public Shape shape() {
        return Shape.KINKED;
    }

    @Override
    double value(double z, double y, double[] slope) {
        slope[0] = y * z < 1 ? -y : 0;
        return Math.max(0, 1 - y * z);
    }

    @Override
    double curvature(double z, double y, double slope) {
        return 0;
    }

    @Override
    double stiffness(double z, double y, double slope) {
        return 1 / (1 + 4 * (1 - y * z) * (1 - y * z));
    }

    @Override
    double conjugate(double alpha, double y) {
        return y * alpha;
    }

    @Override
    double proxSlope(double b, double y, double q, double near) {
        return y * b >= 1 ? 0 : -y * Math.min(1, (1 - y * b) / q);
    }
}
