package io.dualgap.methods.linalg;

import java.util.function.UnaryOperator;

/**
 * A dense symmetric matrix.
 *
 * @param packed the lower triangle by rows, which is LAPACK's packed upper triangle by columns
 */
public record SymmetricMatrix(int size, double[] packed) implements Additive<SymmetricMatrix> {
    /** The largest that a solve forms and factors on the driver, which then takes about a second. */
    public static final int MAX_FORMED = 1200;

    public static SymmetricMatrix zeros(int size) {
        return new SymmetricMatrix(size, new double[packedLength(size)]);
    }

    /** The symmetric part of the matrix that gives these products. */
    public static SymmetricMatrix ofProducts(int size, UnaryOperator<double[]> times) {
        SymmetricMatrix matrix = zeros(size);
        for (int j = 0; j < size; j++) {
            double[] column = times.apply(Vectors.unit(size, j));
            for (int i = 0; i < size; i++) {
                matrix.add(i, j, i == j ? column[i] : column[i] / 2);
            }
        }
        return matrix;
    }

    public static int packedLength(int size) {
        return Math.toIntExact((long) size * (size + 1) / 2);
    }

    /** Where entry (i, j) stands in {@link #packed}. */
    public static int position(int i, int j) {
        return i >= j ? i * (i + 1) / 2 + j : j * (j + 1) / 2 + i;
    }

    public double get(int i, int j) {
        return packed[position(i, j)];
    }

    /** Adds to entries (i, j) and (j, i), which are stored once. */
    public void add(int i, int j, double value) {
        packed[position(i, j)] += value;
    }

    /** Returns this + factor · diag(diagonal). */
    public SymmetricMatrix plusDiagonal(double factor, double[] diagonal) {
        SymmetricMatrix result = new SymmetricMatrix(size, packed.clone());
        for (int i = 0; i < size; i++) {
            result.add(i, i, factor * diagonal[i]);
        }
        return result;
    }

    /** The submatrix of the given rows and columns. */
    public SymmetricMatrix select(int[] indices) {
        SymmetricMatrix result = zeros(indices.length);
        for (int i = 0; i < indices.length; i++) {
            for (int j = 0; j <= i; j++) {
                result.add(i, j, get(indices[i], indices[j]));
            }
        }
        return result;
    }

    public double[] times(double[] vector) {
        double[] product = new double[size];
        for (int i = 0, k = 0; i < size; i++) {
            double sum = 0;
            for (int j = 0; j < i; j++, k++) {
                sum += packed[k] * vector[j];
                product[j] += packed[k] * vector[i];
            }
            product[i] += sum + packed[k++] * vector[i];
        }
        return product;
    }

    /** Adds weight · v vᵀ, for the v that has the first {@code count} values at their indices. */
    public void addOuterProduct(double weight, int[] indices, double[] values, int count) {
        boolean leading = true;
        for (int k = 0; k < count; k++) {
            double scaled = weight * values[k];
            leading &= indices[k] == k;
            if (leading) {
                // A dense row's entries lie side by side, which the compiler turns into vector instructions.
                for (int l = 0, first = position(k, 0); l <= k; l++) {
                    packed[first + l] += scaled * values[l];
                }
            } else {
                for (int l = 0; l <= k; l++) {
                    packed[position(indices[k], indices[l])] += scaled * values[l];
                }
            }
        }
    }

    @Override
    public SymmetricMatrix plus(SymmetricMatrix other) {
        return new SymmetricMatrix(size, Vectors.plus(packed, 1, other.packed));
    }

    public double[] diagonal() {
        return Vectors.of(size, i -> get(i, i));
    }

    /** The larger matrix that has this one at the given rows and columns, and zeros elsewhere. */
    public SymmetricMatrix scatter(int[] indices, int largerSize) {
        SymmetricMatrix larger = zeros(largerSize);
        for (int i = 0; i < size; i++) {
            for (int j = 0; j <= i; j++) {
                larger.add(indices[i], indices[j], get(i, j));
            }
        }
        return larger;
    }
}
