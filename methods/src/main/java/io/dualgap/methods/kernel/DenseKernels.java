package io.dualgap.methods.kernel;

/** Products of dense rows, and Cholesky's factor L of a lower triangle that is packed by rows. */
public final class DenseKernels {
    private DenseKernels() {}

    /**
     * Overwrites a symmetric matrix with its factor. Returns false if it is not positive definite in floating point.
     */
    public static boolean factor(double[] packed, int size) {
        double[] row = new double[size];
        for (int i = 0, first = 0; i < size; first += ++i) {
            System.arraycopy(packed, first, row, 0, i);
            solve(packed, i, row);
            double pivot = packed[first + i] - dot(row, 0, row, i);
            if (!(pivot > 0 && pivot < Double.POSITIVE_INFINITY)) {
                return false;
            }
            System.arraycopy(row, 0, packed, first, i);
            packed[first + i] = Math.sqrt(pivot);
        }
        return true;
    }

    /** x ← L⁻¹x. */
    public static void solve(double[] factor, int size, double[] x) {
        for (int i = 0, first = 0; i < size; first += ++i) {
            x[i] = (x[i] - dot(factor, first, x, i)) / factor[first + i];
        }
    }

    /** x ← L⁻ᵀx. */
    public static void solveTransposed(double[] factor, int size, double[] x) {
        for (int i = size - 1, first = (int) ((long) i * size / 2); i >= 0; first -= i--) {
            double value = x[i] / factor[first + i];
            x[i] = value;
            for (int j = 0; j < i; j++) {
                x[j] -= value * factor[first + j];
            }
        }
    }

    /** The product of a stretch of a with the start of b, in four chains: faster than one, and as reproducible. */
    public static double dot(double[] a, int offset, double[] b, int length) {
        double s0 = 0;
        double s1 = 0;
        double s2 = 0;
        double s3 = 0;
        int i = 0;
        for (; i + 3 < length; i += 4) {
            s0 += a[offset + i] * b[i];
            s1 += a[offset + i + 1] * b[i + 1];
            s2 += a[offset + i + 2] * b[i + 2];
            s3 += a[offset + i + 3] * b[i + 3];
        }
        for (; i < length; i++) {
            s0 += a[offset + i] * b[i];
        }
        return (s0 + s1) + (s2 + s3);
    }
}
