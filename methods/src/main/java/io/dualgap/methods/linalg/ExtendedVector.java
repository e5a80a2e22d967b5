package io.dualgap.methods.linalg;

/**
 * A vector of {@link DoubleDouble}s, which sums in place.
 *
 * @param pairs each entry's high part, then its low part
 */
public record ExtendedVector(double[] pairs) implements Additive<ExtendedVector> {
    public static ExtendedVector zeros(int length) {
        return new ExtendedVector(new double[2 * length]);
    }

    public static ExtendedVector of(double[] values) {
        return new ExtendedVector(Vectors.of(2 * values.length, k -> k % 2 == 0 ? values[k / 2] : 0));
    }

    public int length() {
        return pairs.length / 2;
    }

    public ExtendedVector copy() {
        return new ExtendedVector(pairs.clone());
    }

    public DoubleDouble get(int i) {
        return new DoubleDouble(pairs[2 * i], pairs[2 * i + 1]);
    }

    public void set(int i, DoubleDouble value) {
        pairs[2 * i] = value.high();
        pairs[2 * i + 1] = value.low();
    }

    /** The double nearest to an entry. */
    public double rounded(int i) {
        return pairs[2 * i];
    }

    public double[] rounded() {
        return Vectors.of(length(), this::rounded);
    }

    public void add(int i, DoubleDouble value) {
        set(i, get(i).plus(value));
    }

    /** Adds (high + low) · factor to an entry. This is the inner loop of a Hessian, so it makes no objects. */
    public void addProduct(int i, double high, double low, double factor) {
        double product = high * factor;
        double before = pairs[2 * i];
        double sum = before + product;
        double ofProduct = sum - before;
        double rest = (before - (sum - ofProduct))
                + (product - ofProduct)
                + (pairs[2 * i + 1] + Math.fma(low, factor, Math.fma(high, factor, -product)));
        pairs[2 * i] = sum + rest;
        pairs[2 * i + 1] = rest - (pairs[2 * i] - sum);
    }

    /** this += factor · other. */
    public void addScaled(double factor, ExtendedVector other) {
        for (int i = 0; i < other.length(); i++) {
            addProduct(i, other.pairs[2 * i], other.pairs[2 * i + 1], factor);
        }
    }

    public DoubleDouble dot(ExtendedVector other) {
        return dot(0, other, length());
    }

    /** The product of a stretch of this vector with the start of another. */
    public DoubleDouble dot(int offset, ExtendedVector other, int length) {
        double sum = 0;
        double rest = 0;
        for (int k = 0, at = 2 * offset; k < 2 * length; k += 2, at += 2) {
            double a = pairs[at];
            double b = other.pairs[k];
            double product = a * b;
            double next = sum + product;
            double ofProduct = next - sum;
            rest += (sum - (next - ofProduct))
                    + (product - ofProduct)
                    + Math.fma(a, other.pairs[k + 1], Math.fma(pairs[at + 1], b, Math.fma(a, b, -product)));
            sum = next;
        }
        return DoubleDouble.sum(sum, rest);
    }

    /** The entries at the given indices. */
    public ExtendedVector select(int[] indices) {
        return new ExtendedVector(Vectors.of(2 * indices.length, k -> pairs[2 * indices[k / 2] + k % 2]));
    }

    @Override
    public ExtendedVector plus(ExtendedVector other) {
        ExtendedVector sum = copy();
        for (int i = 0; i < length(); i++) {
            sum.add(i, other.get(i));
        }
        return sum;
    }
}
