package io.dualgap.methods.prox;

import io.dualgap.methods.linalg.Vectors;

/** V(x, y) = ‖x − y‖₂² / 2, whose step is the proximal one. */
public record EuclideanGeometry(ProxTerm term) implements Geometry {
    @Override
    public double[] step(double[] from, double[] gradient, double length) {
        return term.prox(Vectors.plus(from, -length, gradient), length);
    }

    @Override
    public double squaredNorm(double[] move) {
        return Vectors.dot(move, move);
    }

    @Override
    public double squaredDualNorm(double[] gradient) {
        return squaredNorm(gradient);
    }

    @Override
    public double stretch() {
        return 1;
    }
}
