package io.dualgap.methods.loss;

/** r² / 2 for a residual r = z − y up to δ in size, and δ (|r| − δ / 2) beyond. An infinite δ is the squared loss. */
public final class Huber extends ScalarLoss {
    private final double delta;

    public Huber(double delta) {
        this.delta = delta;
    }

    public static Huber squared() {
        return new Huber(Double.POSITIVE_INFINITY);
    }

    @Override
    double value(double z, double y, double[] slope) {
        slope[0] = clamp(z - y, -delta, delta);
        return slope[0] * (z - y - slope[0] / 2);
    }

    @Override
    double curvature(double z, double y, double slope) {
        return Math.abs(z - y) <= delta ? 1 : 0;
    }

    @Override
    double stiffness(double z, double y, double slope) {
        return Math.min(1, delta / Math.abs(z - y));
    }

    @Override
    double conjugate(double alpha, double y) {
        return alpha * (y + alpha / 2);
    }

    @Override
    public void tighten(double[] z, double y, double[] slope, double[] bound) {
        bound[0] = slope[0] * (y + slope[0]);
        bound[1] = slope[0] * slope[0] / 2;
    }

    @Override
    double proxSlope(double b, double y, double q, double near) {
        return clamp((b - y) / (1 + q), -delta, delta);
    }

    @Override
    public Shape shape() {
        return Double.isInfinite(delta) ? Shape.QUADRATIC : Shape.PIECEWISE;
    }

    @Override
    public double origin(double y) {
        return y;
    }

    @Override
    public double overshoot(double slope, double y) {
        return Math.max(0, Math.abs(slope) - delta);
    }

    @Override
    public double greatestCurvature() {
        return 1;
    }
}
