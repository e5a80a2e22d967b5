package io.dualgap.traffic.pairs;

import java.io.Serializable;
import java.util.Optional;

/**
 * What is known of each of a shard's pairs from history, or from the series of loads. Tables go by destination within
 * the shard, then by origin.
 *
 * @param levels each pair's usual demand: a table for each period that is told apart
 * @param dispersions how readily each pair departs from its level, as the s that divides its cost: a table, or none if
 *     all are alike
 */
public record PairProfile(double[][][] levels, double[][]... dispersions) implements Serializable {
    /** Nothing is known. */
    public static final PairProfile FLAT = new PairProfile(new double[0][][]);

    /**
     * Normal errors would call for s = variance / level. Both are estimates and bursts are heavy, so a root is truer.
     */
    public static final double DISPERSION_POWER = 0.25;

    /** Where nothing else is known, variance is taken to grow as this power of the level (Cao and others, 2000). */
    public static final double VARIANCE_POWER = 1.5;

    /** A stiffer pair needs prices so large that the rounding in exact readings keeps the gap open. */
    private static final double LEAST_DISPERSION = 0.05;

    private static final double GREATEST_DISPERSION = 10;

    public static PairProfile of(double[][] levels) {
        return new PairProfile(new double[][][] {levels});
    }

    /** Multiplies the priors of the pairs to the k-th destination by their levels. */
    void scale(double[] prior, int period, int k) {
        if (levels.length > 0) {
            double[] factors = levels[period][k];
            for (int origin = 0; origin < prior.length; origin++) {
                prior[origin] *= factors[origin];
            }
        }
    }

    Optional<double[]> dispersionsTo(int k) {
        return dispersions.length == 0 ? Optional.empty() : Optional.of(dispersions[0][k]);
    }

    /** {@code unit} is a typical variance over level. */
    public static double dispersion(double variance, double level, double unit) {
        double raw = level > 0 ? Math.pow(variance / level / unit, DISPERSION_POWER) : 1;
        return Math.max(LEAST_DISPERSION, Math.min(GREATEST_DISPERSION, raw));
    }

    /** The variance that a dispersion stands for, in its unit. */
    public static double variance(double dispersion, double level) {
        return level * Math.pow(dispersion, 1 / DISPERSION_POWER);
    }
}
