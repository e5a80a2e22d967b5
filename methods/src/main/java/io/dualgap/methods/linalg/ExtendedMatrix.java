package io.dualgap.methods.linalg;

/**
 * A dense symmetric matrix of {@link DoubleDouble}s. AᵀA squares the condition of A, so twice the digits keep all that
 * a matrix A of doubles holds.
 *
 * @param packed laid out as a {@link SymmetricMatrix} is
 */
public record ExtendedMatrix(int size, ExtendedVector packed) implements Additive<ExtendedMatrix> {
    public static ExtendedMatrix zeros(int size) {
        return new ExtendedMatrix(size, ExtendedVector.zeros(SymmetricMatrix.packedLength(size)));
    }

    public static ExtendedMatrix of(SymmetricMatrix matrix) {
        return new ExtendedMatrix(matrix.size(), ExtendedVector.of(matrix.packed()));
    }

    public DoubleDouble get(int i, int j) {
        return packed.get(SymmetricMatrix.position(i, j));
    }

    /** Adds to entries (i, j) and (j, i), which are stored once. */
    public void add(int i, int j, DoubleDouble value) {
        packed.add(SymmetricMatrix.position(i, j), value);
    }

    /** Adds weight · v vᵀ, for the v that has the first {@code count} values at their indices. */
    public void addOuterProduct(double weight, int[] indices, double[] values, int count) {
        for (int k = 0; k < count; k++) {
            double high = weight * values[k];
            double low = Math.fma(weight, values[k], -high);
            for (int l = 0; l <= k; l++) {
                packed.addProduct(SymmetricMatrix.position(indices[k], indices[l]), high, low, values[l]);
            }
        }
    }

    public SymmetricMatrix rounded() {
        return new SymmetricMatrix(size, packed.rounded());
    }

    public double[] diagonal() {
        return Vectors.of(size, j -> get(j, j).high());
    }

    /** Returns this + factor · other. */
    public ExtendedMatrix plus(double factor, ExtendedMatrix other) {
        ExtendedMatrix sum = new ExtendedMatrix(size, packed.copy());
        sum.packed.addScaled(factor, other.packed);
        return sum;
    }

    /** Returns this + factor · diag(diagonal). */
    public ExtendedMatrix plusDiagonal(double factor, double[] diagonal) {
        ExtendedMatrix sum = new ExtendedMatrix(size, packed.copy());
        for (int j = 0; j < size; j++) {
            sum.add(j, j, DoubleDouble.of(factor * diagonal[j]));
        }
        return sum;
    }

    /** The submatrix of the given rows and columns. */
    public ExtendedMatrix select(int[] indices) {
        ExtendedMatrix part = zeros(indices.length);
        for (int i = 0, at = 0; i < indices.length; i++) {
            for (int j = 0; j <= i; j++) {
                part.packed.set(at++, get(indices[i], indices[j]));
            }
        }
        return part;
    }

    public ExtendedVector times(ExtendedVector vector) {
        ExtendedVector product = ExtendedVector.zeros(size);
        for (int i = 0; i < size; i++) {
            product.add(i, packed.dot(SymmetricMatrix.position(i, 0), vector, i + 1));
            for (int j = 0; j < i && vector.rounded(i) != 0; j++) {
                product.add(j, get(i, j).times(vector.get(i)));
            }
        }
        return product;
    }

    @Override
    public ExtendedMatrix plus(ExtendedMatrix other) {
        return new ExtendedMatrix(size, packed.plus(other.packed));
    }
}
