package io.dualgap.methods.prox;

import io.dualgap.methods.linalg.Vectors;

/** lower ≤ x ≤ upper. It is bounded only if they are finite. */
public record Box(double[] lower, double[] upper) implements BoundedSet {
    @Override
    public double[] prox(double[] point, double step) {
        return Vectors.of(point.length, j -> Math.max(lower[j], Math.min(upper[j], point[j])));
    }

    @Override
    public double[] prox(double[] point, double[] steps) {
        return prox(point, 1);
    }

    @Override
    public double[] vertex(double[] slope) {
        double[] nearest = prox(new double[slope.length], 1);
        return Vectors.of(slope.length, j -> slope[j] > 0 ? lower[j] : slope[j] < 0 ? upper[j] : nearest[j]);
    }

    @Override
    public double diameter() {
        return Vectors.norm(Vectors.minus(upper, lower));
    }
}
