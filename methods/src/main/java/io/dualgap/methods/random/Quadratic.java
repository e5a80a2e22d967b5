package io.dualgap.methods.random;

import io.dualgap.methods.linalg.SparseRows;
import io.dualgap.methods.linalg.Vectors;

/**
 * The coordinates of outer · ‖Σ xⱼ aⱼ‖² / 2 + inner · ‖x‖² / 2 − linear · x. A partial derivative costs the entries of
 * one vector aⱼ.
 *
 * @param vectors a row for each aⱼ
 */
public record Quadratic(SparseRows vectors, int imageLength, double outer, double inner, double[] linear)
        implements Coordinates {
    @Override
    public double[] smoothness() {
        return Vectors.of(linear.length, j -> outer * vectors.squaredNorm(j) + inner);
    }

    @Override
    public void addToImage(int coordinate, double move, double[] image) {
        vectors.addTo(coordinate, move, image);
    }

    @Override
    public double partial(int j, Tracked first, double factor, Tracked second) {
        return outer * (vectors.dot(j, first.image()) + factor * vectors.dot(j, second.image()))
                + inner * (first.point()[j] + factor * second.point()[j])
                - linear[j];
    }
}
