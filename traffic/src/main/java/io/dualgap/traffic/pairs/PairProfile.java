package io.dualgap.traffic.pairs;

import io.dualgap.methods.linalg.Vectors;
import java.io.Serializable;
import java.util.Arrays;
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

    /** A stiffer pair needs prices so large that the rounding in exact readings keeps the gap open. */
    private static final double LEAST_DISPERSION = 0.05;

    private static final double GREATEST_DISPERSION = 10;

    public static PairProfile of(double[][] levels) {
        return new PairProfile(new double[][][] {levels});
    }

    /** With the dispersions of these variances. {@code unit} is a typical variance over level. */
    public static PairProfile of(double[][] levels, double[][] variances, double unit, double power) {
        double[][] dispersions = new double[levels.length][];
        Arrays.setAll(
                dispersions,
                k -> Vectors.of(
                        levels[k].length, origin -> dispersion(variances[k][origin], levels[k][origin], unit, power)));
        return new PairProfile(new double[][][] {levels}, dispersions);
    }

    /** Multiplies the priors of the pairs to the k-th destination by their levels. */
    void scale(double[] prior, int period, int k) {
        if (levels.length > 0) {
            Vectors.scale(prior, levels[period][k]);
        }
    }

    Optional<double[]> dispersionsTo(int k) {
        return dispersions.length == 0 ? Optional.empty() : Optional.of(dispersions[0][k]);
    }

    /** A power of variance over level, of which {@code unit} is a typical value. */
    public static double dispersion(double variance, double level, double unit, double power) {
        double raw = level > 0 ? Math.pow(variance / level / unit, power) : 1;
        return Math.max(LEAST_DISPERSION, Math.min(GREATEST_DISPERSION, raw));
    }

    /** The variance that a dispersion stands for, in its unit. */
    public static double variance(double dispersion, double level, double power) {
        return level * Math.pow(dispersion, 1 / power);
    }
}
