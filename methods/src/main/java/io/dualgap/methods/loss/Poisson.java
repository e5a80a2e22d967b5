package io.dualgap.methods.loss;

/** e^z − yz for a count y ≥ 0. */
public final class Poisson extends ScalarLoss {
    @Override
    double value(double z, double y, double[] slope) {
        double mean = Math.exp(z);
        slope[0] = mean - y;
        return mean - y * z;
    }

    @Override
    public double least(double y) {
        return y - xLogX(y);
    }

    @Override
    double curvature(double z, double y, double slope) {
        // Beside a huge count, the slope has lost a small mean.
        return slope + y > 1e-4 * y ? slope + y : Math.exp(z);
    }

    @Override
    double stiffness(double z, double y, double slope) {
        return clamp(1.5 * (slope + y), 1e-12 + y / 100, 1e100);
    }

    @Override
    double conjugate(double alpha, double y) {
        return xLogX(alpha + y) - (alpha + y);
    }

    /** The chi-square distance bounds the Kullback-Leibler one. */
    @Override
    public void tighten(double[] z, double y, double[] slope, double[] bound) {
        if (slope[0] + y > 1e-4 * y) {
            bound[0] = slope[0] * z[0];
            bound[1] = slope[0] * slope[0] / (slope[0] + y);
        }
    }

    /** z + q e^z = c puts z below c, and below ln(c / q) if it is positive. */
    @Override
    double proxSlope(double b, double y, double q, double near) {
        double c = b + q * y;
        double high = c <= q ? Math.min(c, 0) : Math.min(c, Math.log(c / q));
        return solveProx(z -> Math.exp(z) - y, b, y, q, near, c - q * Math.exp(high), high);
    }

    @Override
    public Shape shape() {
        return Shape.EXPONENTIAL;
    }

    @Override
    public double recession(double[] z, double y) {
        return y == 0 ? -z[0] : -Math.abs(z[0]);
    }
}
