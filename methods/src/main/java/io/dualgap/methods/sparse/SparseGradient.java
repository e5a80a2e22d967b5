package io.dualgap.methods.sparse;

import io.dualgap.methods.linalg.SparseRows;
import io.dualgap.methods.linalg.Vectors;
import java.util.Arrays;
import java.util.function.IntConsumer;

/**
 * A gradient that is kept up to date as single coordinates move, each of which changes few of its entries. It is
 * {@code partial(j) + drift() · side(j)}, where the second part is for a function that also rescales all of them.
 */
public abstract class SparseGradient {
    /** The point, which only {@link #move} changes. */
    final double[] x;

    final double[] partials;

    /** The entries of the matrix read so far. */
    long touched;

    SparseGradient(double[] point, double[] partials) {
        this.x = point.clone();
        this.partials = partials;
    }

    /** A bound on the second derivative along a coordinate. */
    abstract double curvature(int j);

    /** Moves one coordinate, and names each entry of the gradient that changes. */
    abstract void move(int j, double distance, IntConsumer changed);

    double drift() {
        return 0;
    }

    double side(int j) {
        return 0;
    }

    /** Of xᵀAx / 2 − b · x, for a symmetric A. */
    public static SparseGradient ofQuadratic(SparseRows a, double[] b, double[] point) {
        return new SparseGradient(point, Vectors.of(b.length, j -> a.dot(j, point) - b[j])) {
            @Override
            double curvature(int j) {
                return a.entry(j, j);
            }

            @Override
            void move(int j, double distance, IntConsumer changed) {
                x[j] += distance;
                spread(a, j, distance, partials, changed);
            }
        };
    }

    /** The derivative of the k-th of a sum's scalar functions. */
    @FunctionalInterface
    public interface Slope {
        double at(int k, double argument);
    }

    /**
     * Of Σ fₖ(Aₖ · x) + ridge · ‖x − centre‖² / 2, where no fₖ has a second derivative above 1.
     *
     * @param columns the transpose of {@code rows}
     */
    public static SparseGradient ofSum(
            SparseRows rows, SparseRows columns, Slope slope, double ridge, double[] centre, double[] point) {
        double[] image = Vectors.of(rows.rows(), k -> rows.dot(k, point));
        double[] slopes = Vectors.of(image.length, k -> slope.at(k, image[k]));
        return new SparseGradient(
                point, Vectors.of(point.length, j -> columns.dot(j, slopes) + ridge * (point[j] - centre[j]))) {
            @Override
            double curvature(int j) {
                return columns.squaredNorm(j) + ridge;
            }

            @Override
            void move(int j, double distance, IntConsumer changed) {
                x[j] += distance;
                partials[j] += ridge * distance;
                changed.accept(j);
                spread(columns, j, distance, image, k -> {
                    double before = slopes[k];
                    slopes[k] = slope.at(k, image[k]);
                    spread(rows, k, slopes[k] - before, partials, changed);
                });
            }
        };
    }

    /**
     * Of ln Σ exp(Aₖ · x) − b · x + ridge · ‖x‖² / 2. The sum Z is frozen at its first value in the first part, which
     * so vanishes at the minimum, and the drift is 1 / Z − 1.
     */
    public static SparseGradient ofLogSumExp(
            SparseRows rows, SparseRows columns, double[] b, double ridge, double[] point) {
        double[] logs = Vectors.of(rows.rows(), k -> rows.dot(k, point));
        Vectors.addScaled(logs, -Vectors.logSumExp(logs), Vectors.filled(logs.length, 1));
        double[] shares = Vectors.map(logs, Math::exp);
        return new SparseGradient(
                point, Vectors.of(point.length, j -> columns.dot(j, shares) - b[j] + ridge * point[j])) {
            private double total = 1;

            @Override
            double curvature(int j) {
                double[] column = Arrays.copyOfRange(columns.values(), columns.start(j), columns.start(j + 1));
                return ridge + Math.pow(Vectors.norm(column, Double.POSITIVE_INFINITY), 2);
            }

            @Override
            void move(int j, double distance, IntConsumer changed) {
                x[j] += distance;
                partials[j] += ridge * distance;
                changed.accept(j);
                spread(columns, j, distance, logs, k -> {
                    double growth = Math.exp(logs[k]) - shares[k];
                    shares[k] += growth;
                    total += growth;
                    spread(rows, k, growth, partials, changed);
                });
            }

            @Override
            double drift() {
                return 1 / total - 1;
            }

            @Override
            double side(int j) {
                return partials[j] + b[j] - ridge * x[j];
            }
        };
    }

    /** target += factor · row, naming each entry that changes. */
    final void spread(SparseRows matrix, int row, double factor, double[] target, IntConsumer changed) {
        for (int entry = matrix.start(row); entry < matrix.start(row + 1); entry++) {
            touched++;
            target[matrix.columns()[entry]] += factor * matrix.values()[entry];
            changed.accept(matrix.columns()[entry]);
        }
    }
}
