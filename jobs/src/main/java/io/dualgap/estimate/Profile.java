package io.dualgap.estimate;

import java.io.Serializable;
import org.jspecify.annotations.Nullable;

/**
 * What is known of each of a shard's pairs from history, or from the series of loads. Tables go by destination within
 * the shard, then by origin.
 *
 * @param levels each pair's usual demand: one table, or one for each period of the day
 * @param dispersions how readily each pair departs from its level, as the s that divides its cost; null if all alike
 */
record Profile(double[][][] levels, double @Nullable [][] dispersions) implements Serializable {
    /**
     * Normal errors would call for s = variance / level. Both are estimates and bursts are heavy, so a root is truer.
     */
    static final double DISPERSION_POWER = 0.25;

    /** Where nothing else is known, variance is taken to grow as this power of the level (Cao and others, 2000). */
    static final double VARIANCE_POWER = 1.5;

    /** A stiffer pair needs prices so large that the rounding in exact readings keeps the gap open. */
    private static final double LEAST_DISPERSION = 0.05;

    private static final double GREATEST_DISPERSION = 10;

    static Profile of(double[][] levels) {
        return new Profile(new double[][][] {levels}, null);
    }

    /** {@code unit} is a typical variance over level. */
    static double dispersion(double variance, double level, double unit) {
        double raw = level > 0 ? Math.pow(variance / level / unit, DISPERSION_POWER) : 1;
        return Math.max(LEAST_DISPERSION, Math.min(GREATEST_DISPERSION, raw));
    }

    /** The variance that a dispersion stands for, in its unit. */
    static double variance(double dispersion, double level) {
        return level * Math.pow(dispersion, 1 / DISPERSION_POWER);
    }
}
