package io.dualgap.methods.linalg;

/**
 * A number of about 32 digits, held as the sum of two doubles (Dekker, 1971).
 *
 * @param high the nearest double
 * @param low what is left
 */
public record DoubleDouble(double high, double low) {
    public static final DoubleDouble ZERO = of(0);

    public static DoubleDouble of(double value) {
        return new DoubleDouble(value, 0);
    }

    /** The exact sum. */
    public static DoubleDouble sum(double a, double b) {
        double sum = a + b;
        return new DoubleDouble(sum, lostBy(a, b, sum));
    }

    /** What rounding took from the sum of a and b (Knuth's two-sum); nothing, if it overflowed. */
    static double lostBy(double a, double b, double sum) {
        double ofB = sum - a;
        double lost = (a - (sum - ofB)) + (b - ofB);
        return Double.isNaN(lost) ? 0 : lost;
    }

    public DoubleDouble plus(DoubleDouble other) {
        double sum = high + other.high;
        return sum(sum, lostBy(high, other.high, sum) + (low + other.low));
    }

    public DoubleDouble plus(double other) {
        return plus(of(other));
    }

    public DoubleDouble minus(DoubleDouble other) {
        return plus(new DoubleDouble(-other.high, -other.low));
    }

    public DoubleDouble times(DoubleDouble other) {
        double product = high * other.high;
        return sum(product, Math.fma(high, other.high, -product) + (high * other.low + low * other.high));
    }

    public DoubleDouble times(double factor) {
        return times(of(factor));
    }

    public DoubleDouble over(DoubleDouble divisor) {
        double quotient = high / divisor.high;
        return sum(quotient, minus(divisor.times(quotient)).high / divisor.high);
    }
}
