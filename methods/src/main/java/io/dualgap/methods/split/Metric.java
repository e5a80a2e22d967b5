package io.dualgap.methods.split;

import io.dualgap.methods.linalg.Additive;
import io.dualgap.methods.linalg.Basis;
import io.dualgap.methods.linalg.Cholesky;
import io.dualgap.methods.linalg.Rows;
import io.dualgap.methods.linalg.SymmetricMatrix;
import io.dualgap.methods.linalg.Vectors;
import io.dualgap.methods.prox.Lasso;
import java.util.Optional;
import java.util.function.BiFunction;

/**
 * A positive semidefinite matrix over the columns, by which a method measures steps: dense when columns are few, and
 * else diagonal. It acts alike on each of a wide vector's outputs.
 *
 * @param entries the packed triangle, or the diagonal
 */
public record Metric(int size, boolean dense, double[] entries) implements Additive<Metric> {
    /** Keeps a dense metric invertible where columns are collinear. */
    private static final double RIDGE = 1e-8;

    public static Metric diagonal(double[] entries) {
        return new Metric(entries.length, false, entries);
    }

    /** Σ weight · a aᵀ over the rows a. */
    public static Metric of(Rows rows, double[] weights, int size, boolean dense) {
        if (dense) {
            Metric gram = new Metric(size, true, rows.gram(weights, size).packed());
            return gram.plusDiagonal(Vectors.times(RIDGE, gram.diagonal()));
        }
        double[] diagonal = new double[size];
        for (int row = 0; row < weights.length; row++) {
            rows.addSquaresTo(row, weights[row], diagonal);
        }
        return diagonal(diagonal);
    }

    @Override
    public Metric plus(Metric other) {
        return new Metric(size, dense, Vectors.plus(entries, 1, other.entries));
    }

    private SymmetricMatrix matrix() {
        return new SymmetricMatrix(size, entries);
    }

    public double[] diagonal() {
        return dense ? Vectors.of(size, j -> matrix().get(j, j)) : entries;
    }

    public Metric scaled(double factor) {
        return new Metric(size, dense, Vectors.times(factor, entries));
    }

    public Metric plusDiagonal(double[] diagonal) {
        return new Metric(
                size, dense, dense ? matrix().plusDiagonal(1, diagonal).packed() : Vectors.plus(entries, 1, diagonal));
    }

    /** A column that no row uses gets 1 on the diagonal. Nothing pulls on it, so the value does not matter. */
    private Metric definite() {
        return plusDiagonal(Vectors.map(diagonal(), entry -> entry > 0 ? 0 : 1));
    }

    public double[] times(double[] vector) {
        if (dense) {
            return byOutput(vector, (c, one) -> matrix().times(one));
        }
        double[] product = new double[vector.length];
        for (int j = 0, k = 0, width = width(vector); j < size; j++) {
            for (int c = 0; c < width; c++, k++) {
                product[k] = entries[j] * vector[k];
            }
        }
        return product;
    }

    public double squaredNorm(double[] vector) {
        return Vectors.dot(vector, times(vector));
    }

    /** The w that minimises slope · w + ½ ‖w − centre‖² + r(w). */
    public double[] prox(Penalty penalty, double[] slope, double[] centre) {
        Metric whole = plusDiagonal(penalty.l2()).definite();
        if (!dense) {
            double[] w = new double[centre.length];
            for (int j = 0, k = 0, width = width(centre); j < size; j++) {
                double mobility = 1 / whole.entries[j];
                double cut = penalty.l1()[j] * mobility;
                for (int c = 0; c < width; c++, k++) {
                    double moved = centre[k] - (slope[k] + penalty.l2()[j] * centre[k]) * mobility;
                    w[k] = cut == 0 ? moved : Lasso.shrink(moved, cut);
                }
            }
            return w;
        }
        double[] gradient = slope.clone();
        penalty.addGradient(centre, gradient);
        if (penalty.l1Term(1).isNone()) {
            return Vectors.minus(centre, whole.solver().apply(gradient));
        }
        return byOutput(
                Vectors.minus(gradient, whole.times(centre)),
                (c, linear) -> Lasso.solve(whole.matrix(), linear, penalty.l1(), output(centre, c)));
    }

    /** Multiplies by the inverse. */
    public Basis solver() {
        Metric definite = definite();
        Optional<Cholesky> factor = dense ? Cholesky.of(definite.matrix()) : Optional.empty();
        double[] diagonal = definite.diagonal();
        double[] roots = Vectors.map(diagonal, Math::sqrt);
        return new Basis() {
            @Override
            public double[] pullBack(double[] gradient) {
                return halfSolve(gradient, Cholesky::pullBack);
            }

            @Override
            public double[] pushForward(double[] move) {
                return halfSolve(move, Cholesky::pushForward);
            }

            private double[] halfSolve(double[] vector, BiFunction<Cholesky, double[], double[]> half) {
                return factor.isPresent()
                        ? byOutput(vector, (c, one) -> half.apply(factor.get(), one))
                        : Vectors.divide(vector, Vectors.repeatEach(roots, width(vector)));
            }

            @Override
            public double[] apply(double[] gradient) {
                return factor.isPresent()
                        ? byOutput(gradient, (c, one) -> factor.get().solve(one))
                        : Vectors.divide(gradient, Vectors.repeatEach(diagonal, width(gradient)));
            }
        };
    }

    private int width(double[] vector) {
        return size == 0 ? 1 : vector.length / size;
    }

    private double[] output(double[] vector, int c) {
        int width = width(vector);
        return Vectors.of(size, j -> vector[j * width + c]);
    }

    private double[] byOutput(double[] vector, BiFunction<Integer, double[], double[]> map) {
        int width = width(vector);
        double[] result = new double[vector.length];
        for (int c = 0; c < width; c++) {
            double[] mapped = map.apply(c, output(vector, c));
            for (int j = 0; j < size; j++) {
                result[j * width + c] = mapped[j];
            }
        }
        return result;
    }
}
