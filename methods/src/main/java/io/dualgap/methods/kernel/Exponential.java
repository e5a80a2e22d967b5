package io.dualgap.methods.kernel;

/**
 * The exponential of many numbers, in half the time of {@link Math#exp} and with the same bits on every machine. With t
 * = k ln 2 / 256 + r, it is a tabled power of two times a polynomial in r. The error is within two units in the last
 * place.
 */
public final class Exponential {
    private static final int TABLE_BITS = 8;
    private static final int STEPS = 1 << TABLE_BITS;
    private static final int TO_EXPONENT = 52 - TABLE_BITS;

    /** ln 2 / 256 in two parts. The first ends in enough zeros that its product with k is exact. */
    private static final double STEP_HIGH = 0x1.62e42feep-9;

    private static final double STEP_LOW = 0x1.a39ef35793c76p-41;

    /** Adding this rounds a number to a whole one, and leaves that in the lowest bits. */
    private static final double ROUNDER = 0x1.8p52;

    /** Beyond this the result may not be a normal number. */
    private static final double REACH = 700;

    /** The bits of 2^(j / 256), less what j itself will add to them. */
    private static final long[] POWERS = new long[STEPS];

    static {
        for (int j = 0; j < STEPS; j++) {
            POWERS[j] = Double.doubleToRawLongBits(StrictMath.pow(2, (double) j / STEPS)) - ((long) j << TO_EXPONENT);
        }
    }

    private Exponential() {}

    public static double of(double t) {
        if (!(Math.abs(t) < REACH)) {
            return StrictMath.exp(t);
        }
        double rounded = t * (1 / (STEP_HIGH + STEP_LOW)) + ROUNDER;
        long bits = Double.doubleToRawLongBits(rounded);
        double k = rounded - ROUNDER;
        double r = t - k * STEP_HIGH - k * STEP_LOW;
        double power = Double.longBitsToDouble(POWERS[(int) bits & (STEPS - 1)] + (bits << TO_EXPONENT));
        double square = r * r;
        return power + power * (r + square * (0.5 + r * (1.0 / 6) + square * (1.0 / 24)));
    }

    public static void inPlace(double[] values) {
        for (int i = 0; i < values.length; i++) {
            values[i] = of(values[i]);
        }
    }
}
