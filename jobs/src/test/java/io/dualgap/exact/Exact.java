package io.dualgap.exact;

import java.math.BigInteger;
import java.util.Arrays;
import java.util.function.IntFunction;
import java.util.stream.IntStream;

/**
 * mantissa × 2^exponent, to 400 bits, which is 120 digits. It is binary because rounding is then a shift, where
 * BigDecimal divides. Nothing in this package's references is shared with the product.
 */
record Exact(BigInteger mantissa, int exponent) implements Comparable<Exact> {
    private static final int BITS = 400;
    static final Exact ZERO = of(0);
    static final Exact ONE = of(1);

    Exact {
        int excess = mantissa.bitLength() - BITS;
        if (excess > 0) {
            mantissa = mantissa.shiftRight(excess - 1).add(BigInteger.ONE).shiftRight(1);
            exponent += excess;
        }
    }

    static Exact of(double number) {
        if (!Double.isFinite(number)) {
            throw new ArithmeticException(number + " is not finite");
        }
        int last = Math.getExponent(number) - 52;
        long whole = (long) Math.scalb(number, -last);
        int zeros = Long.numberOfTrailingZeros(whole);
        return new Exact(BigInteger.valueOf(whole >> zeros), last + zeros);
    }

    static Exact[] of(double[] numbers) {
        return vector(numbers.length, i -> of(numbers[i]));
    }

    static Exact[] vector(int length, IntFunction<Exact> entry) {
        return IntStream.range(0, length).mapToObj(entry).toArray(Exact[]::new);
    }

    static Exact sum(int length, IntFunction<Exact> term) {
        return IntStream.range(0, length).mapToObj(term).reduce(ZERO, Exact::plus);
    }

    static Exact dot(Exact[] a, Exact[] b) {
        return sum(a.length, i -> a[i].times(b[i]));
    }

    static double[] rounded(Exact[] numbers) {
        return Arrays.stream(numbers).mapToDouble(Exact::rounded).toArray();
    }

    Exact plus(Exact other) {
        if (sign() == 0 || other.sign() == 0) {
            return sign() == 0 ? other : this;
        }
        if (Math.abs(magnitude() - other.magnitude()) > 2 * BITS) {
            return magnitude() > other.magnitude() ? this : other;
        }
        int last = Math.min(exponent, other.exponent);
        return new Exact(
                mantissa.shiftLeft(exponent - last).add(other.mantissa.shiftLeft(other.exponent - last)), last);
    }

    private int magnitude() {
        return exponent + mantissa.bitLength();
    }

    Exact minus(Exact other) {
        return plus(new Exact(other.mantissa.negate(), other.exponent));
    }

    Exact times(Exact other) {
        return sign() == 0 || other.sign() == 0
                ? ZERO
                : new Exact(mantissa.multiply(other.mantissa), exponent + other.exponent);
    }

    Exact times(double factor) {
        return times(of(factor));
    }

    Exact over(Exact other) {
        int shift = BITS + 8 + other.mantissa.bitLength() - mantissa.bitLength();
        return new Exact(mantissa.shiftLeft(shift).divide(other.mantissa), exponent - shift - other.exponent);
    }

    Exact abs() {
        return new Exact(mantissa.abs(), exponent);
    }

    int sign() {
        return mantissa.signum();
    }

    double rounded() {
        return Math.scalb(mantissa.doubleValue(), exponent);
    }

    /** The series at a small fraction of the number, squared back. Beyond ±2000 only the size matters. */
    Exact exp() {
        if (Math.abs(rounded()) > 2000) {
            return sign() < 0 ? ZERO : of(2000).exp().times(this);
        }
        int halvings = Math.max(0, Math.getExponent(rounded()) + 16);
        Exact small = times(Math.scalb(1.0, -halvings));
        Exact sum = ONE;
        for (int k = 20; k > 0; k--) {
            sum = ONE.plus(sum.times(small).over(of(k)));
        }
        for (int k = 0; k < halvings; k++) {
            sum = sum.times(sum);
        }
        return sum;
    }

    /** By Halley's iteration, which triples the digits. */
    Exact log() {
        Exact log = of(Math.log(rounded()));
        for (int k = 0; k < 2; k++) {
            Exact power = log.exp();
            log = log.plus(minus(power).over(plus(power)).times(2));
        }
        return log;
    }

    /** Gaussian elimination with partial pivoting. */
    static Exact[] solve(Exact[][] matrix, Exact[] right) {
        int size = right.length;
        Exact[][] rows = IntStream.range(0, size)
                .mapToObj(i -> vector(size + 1, j -> j < size ? matrix[i][j] : right[i]))
                .toArray(Exact[][]::new);
        for (int j = 0; j < size; j++) {
            int column = j;
            Arrays.sort(rows, j, size, (a, b) -> b[column].abs().compareTo(a[column].abs()));
            Exact[] pivot = rows[j];
            for (int i = 0; i < size; i++) {
                Exact[] row = rows[i];
                Exact factor = row[j].over(pivot[j]);
                rows[i] = i == j ? row : vector(size + 1, k -> row[k].minus(factor.times(pivot[k])));
            }
        }
        return vector(size, j -> rows[j][size].over(rows[j][j]));
    }

    @Override
    public int compareTo(Exact other) {
        return minus(other).sign();
    }
}
