package io.dualgap.methods.prox;

import io.dualgap.methods.linalg.Vectors;

/**
 * V(x, y) = Σ x ln(x / y) on the unit simplex, in the 1-norm. From the centre no point is farther than ln n.
 *
 * @param entropyWeight the weight of an {@link EntropyTerm}, or 0
 */
public record EntropyGeometry(double entropyWeight) implements Geometry {
    /** An entry that underflowed to zero could never grow again. */
    private static final double LEAST_SHARE = 1e-300;

    @Override
    public double[] step(double[] from, double[] gradient, double length) {
        double[] logs = Vectors.of(
                from.length,
                j -> (Math.log(Math.max(LEAST_SHARE, from[j])) - length * gradient[j]) / (1 + length * entropyWeight));
        double total = Vectors.logSumExp(logs);
        return Vectors.of(from.length, j -> Math.exp(logs[j] - total));
    }

    @Override
    public double squaredNorm(double[] move) {
        return Math.pow(Vectors.norm(move, 1), 2);
    }

    @Override
    public double squaredDualNorm(double[] gradient) {
        return Math.pow(Vectors.norm(gradient, Double.POSITIVE_INFINITY), 2);
    }

    @Override
    public double stretch() {
        return Double.POSITIVE_INFINITY;
    }
}
