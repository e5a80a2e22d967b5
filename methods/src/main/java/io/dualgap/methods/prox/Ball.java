package io.dualgap.methods.prox;

import io.dualgap.methods.linalg.Vectors;

/** ‖x‖₂ ≤ radius. */
public record Ball(double radius) implements BoundedSet {
    @Override
    public double[] prox(double[] point, double step) {
        double norm = Vectors.norm(point);
        return norm <= radius ? point : Vectors.times(radius / norm, point);
    }

    @Override
    public double[] vertex(double[] slope) {
        double norm = Vectors.norm(slope);
        return Vectors.times(norm == 0 ? 0 : -radius / norm, slope);
    }

    @Override
    public double diameter() {
        return 2 * radius;
    }
}
