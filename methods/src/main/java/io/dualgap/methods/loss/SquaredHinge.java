package io.dualgap.methods.loss;

/** max(0, 1 − yz)² for y = ±1. */
public final class SquaredHinge extends ScalarLoss {
    @Override
    double value(double z, double y, double[] slope) {
        double shortfall = Math.max(0, 1 - y * z);
        slope[0] = -2 * y * shortfall;
        return shortfall * shortfall;
    }

    @Override
    double curvature(double z, double y, double slope) {
        return y * z < 1 ? 2 : 0;
    }

    @Override
    double stiffness(double z, double y, double slope) {
        double beyond = Math.max(0, y * z - 1);
        return 2 / (1 + 16 * beyond * beyond);
    }

    @Override
    double conjugate(double alpha, double y) {
        return y * alpha + alpha * alpha / 4;
    }

    @Override
    public void tighten(double[] z, double y, double[] slope, double[] bound) {
        bound[0] = slope[0] * z[0];
        bound[1] = slope[0] * slope[0] / 4;
    }

    @Override
    double proxSlope(double b, double y, double q, double near) {
        return -2 * y * Math.max(0, 1 - y * b) / (1 + 2 * q);
    }

    @Override
    public Shape shape() {
        return Shape.PIECEWISE;
    }

    @Override
    public double overshoot(double slope, double y) {
        return Math.max(0, y * slope);
    }

    @Override
    public double greatestCurvature() {
        return 2;
    }
}
