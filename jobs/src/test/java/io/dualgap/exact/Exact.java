package io.dualgap.exact;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.Arrays;
import java.util.function.IntFunction;
import java.util.stream.IntStream;

/** A number of 120 digits. Nothing in this package's references is shared with the product. */
record Exact(BigDecimal value) implements Comparable<Exact> {
    private static final MathContext DIGITS = new MathContext(120);
    static final Exact ZERO = of(0);
    static final Exact ONE = of(1);

    static Exact of(double number) {
        return new Exact(new BigDecimal(number));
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
        return new Exact(value.add(other.value, DIGITS));
    }

    Exact minus(Exact other) {
        return new Exact(value.subtract(other.value, DIGITS));
    }

    Exact times(Exact other) {
        return new Exact(value.multiply(other.value, DIGITS));
    }

    Exact times(double factor) {
        return times(of(factor));
    }

    Exact over(Exact other) {
        return new Exact(value.divide(other.value, DIGITS));
    }

    Exact abs() {
        return new Exact(value.abs());
    }

    int sign() {
        return value.signum();
    }

    double rounded() {
        return value.doubleValue();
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
        return value.compareTo(other.value);
    }
}
