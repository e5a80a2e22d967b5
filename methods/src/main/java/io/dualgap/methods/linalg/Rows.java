package io.dualgap.methods.linalg;

import java.io.Serializable;
import java.util.Arrays;

/**
 * A matrix by rows, sparse or dense. Row i is the entries {@code start(i)} to {@code start(i + 1) − 1} of
 * {@link #values}. A vector of width K holds K numbers for each column, side by side.
 */
public sealed interface Rows extends Serializable permits SparseRows, DenseRows {
    int rows();

    int start(int row);

    double[] values();

    /** The column of an entry, in the row that begins at {@code start}. */
    int column(int start, int entry);

    double dot(int row, double[] vector);

    /** target += factor · row. */
    void addTo(int row, double factor, double[] target);

    /** target += factor · row rowᵀ. */
    void addOuterProductTo(int row, double factor, SymmetricMatrix target);

    default int entries() {
        return start(rows());
    }

    /** The products with a vector whose width is the length of {@code products}. */
    default void dot(int row, double[] vector, double[] products) {
        int width = products.length;
        if (width == 1) {
            products[0] = dot(row, vector);
            return;
        }
        Arrays.fill(products, 0);
        double[] values = values();
        int start = start(row);
        int end = start(row + 1);
        int k = start;
        // Four entries at a time, so that their cache misses overlap.
        for (; k + 3 < end; k += 4) {
            int first = column(start, k) * width;
            int second = column(start, k + 1) * width;
            int third = column(start, k + 2) * width;
            int fourth = column(start, k + 3) * width;
            double a = values[k];
            double b = values[k + 1];
            double d = values[k + 2];
            double e = values[k + 3];
            for (int c = 0; c < width; c++) {
                products[c] += (a * vector[first + c] + b * vector[second + c])
                        + (d * vector[third + c] + e * vector[fourth + c]);
            }
        }
        for (; k < end; k++) {
            for (int c = 0, first = column(start, k) * width; c < width; c++) {
                products[c] += values[k] * vector[first + c];
            }
        }
    }

    /** target += scale · row ⊗ factors. */
    default void addTo(int row, double scale, double[] factors, double[] target) {
        int width = factors.length;
        if (width == 1) {
            addTo(row, scale * factors[0], target);
            return;
        }
        double[] values = values();
        int start = start(row);
        int end = start(row + 1);
        int k = start;
        for (; k + 3 < end; k += 4) {
            int first = column(start, k) * width;
            int second = column(start, k + 1) * width;
            int third = column(start, k + 2) * width;
            int fourth = column(start, k + 3) * width;
            double a = scale * values[k];
            double b = scale * values[k + 1];
            double d = scale * values[k + 2];
            double e = scale * values[k + 3];
            for (int c = 0; c < width; c++) {
                double factor = factors[c];
                target[first + c] += a * factor;
                target[second + c] += b * factor;
                target[third + c] += d * factor;
                target[fourth + c] += e * factor;
            }
        }
        for (; k < end; k++) {
            for (int c = 0, first = column(start, k) * width; c < width; c++) {
                target[first + c] += scale * values[k] * factors[c];
            }
        }
    }

    /** target += factor · row², entry by entry. */
    default void addSquaresTo(int row, double factor, double[] target) {
        double[] values = values();
        for (int start = start(row), end = start(row + 1), k = start; k < end; k++) {
            target[column(start, k)] += factor * values[k] * values[k];
        }
    }

    /** Σ weights[i] · rowᵢ rowᵢᵀ. */
    default SymmetricMatrix gram(double[] weights, int columns) {
        SymmetricMatrix gram = SymmetricMatrix.zeros(columns);
        for (int row = 0; row < weights.length; row++) {
            if (weights[row] != 0) {
                addOuterProductTo(row, weights[row], gram);
            }
        }
        return gram;
    }

    /** row² · weights. */
    default double dotSquares(int row, double[] weights) {
        double[] values = values();
        double sum = 0;
        for (int start = start(row), end = start(row + 1), k = start; k < end; k++) {
            sum += values[k] * values[k] * weights[column(start, k)];
        }
        return sum;
    }

    /** One output's product with a wide vector, in extended precision (Ogita, Rump and Oishi, 2005). */
    default DoubleDouble extendedDot(int row, double[] vector, int output, int width) {
        double[] values = values();
        double sum = 0;
        double rest = 0;
        for (int start = start(row), end = start(row + 1), k = start; k < end; k++) {
            double entry = vector[column(start, k) * width + output];
            double product = values[k] * entry;
            double next = sum + product;
            rest += DoubleDouble.lostBy(sum, product, next) + Math.fma(values[k], entry, -product);
            sum = next;
        }
        return DoubleDouble.sum(sum, rest);
    }

    /** target += factor · |row|, entry by entry. */
    default void addSizesTo(int row, double factor, double[] target) {
        double[] values = values();
        for (int start = start(row), end = start(row + 1), k = start; k < end; k++) {
            target[column(start, k)] += factor * Math.abs(values[k]);
        }
    }

    /** target = max(target, |row|), entry by entry. */
    default void raiseToSizes(int row, double[] target) {
        double[] values = values();
        for (int start = start(row), end = start(row + 1), k = start; k < end; k++) {
            target[column(start, k)] = Math.max(target[column(start, k)], Math.abs(values[k]));
        }
    }

    /** |row| · |vector|. */
    default double dotSizes(int row, double[] vector) {
        double[] values = values();
        double sum = 0;
        for (int start = start(row), end = start(row + 1), k = start; k < end; k++) {
            sum += Math.abs(values[k] * vector[column(start, k)]);
        }
        return sum;
    }
}
