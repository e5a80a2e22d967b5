package io.dualgap.traffic.history;

import io.dualgap.methods.linalg.Vectors;
import io.dualgap.traffic.pairs.PairProfile;
import io.dualgap.traffic.prior.Constant;
import io.dualgap.traffic.prior.Setting;
import java.io.Serializable;
import java.util.Arrays;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * Fits one pair's level in each cell of a {@link Calendar}. It starts from the pair's median, and works on the root of
 * its share of all traffic, which bursts move little and which gives small counts their due. Each grouping of the cells
 * adds its effect in turn, as far as that effect on the other days predicts each day. So a pair follows the hour or the
 * weekend where its past does, and keeps its level where not.
 */
public final class Seasons implements Serializable {
    /** No cell's root falls below this share of the pair's. */
    private static final double FLOOR = 0.05;

    /**
     * The last part of history, which tells where a level has drifted to, and the most that it is believed to have
     * grown.
     */
    private static final double LATELY = 2.0 / 7;

    private static final double MAX_DRIFT = 4;

    private final Setting setting;
    private final Calendar calendar;
    private final int[] cells;
    private final long[] days;

    /** The root of each matrix's sum over the mean sum. */
    private final double[] roots;

    /** For each grouping, each cell's group. */
    private final int[][] groups;

    /**
     * @param seconds each matrix's instant, or none if history has no clock
     * @param totals each matrix's sum
     */
    public Seasons(double[] seconds, double[] totals, Setting setting) {
        this.setting = setting;
        this.calendar = Calendar.of(seconds, totals, setting.topology().get().pairs());
        boolean dated = calendar.cells() > 1;
        this.cells = IntStream.range(0, totals.length)
                .map(slot -> dated ? calendar.cellOf(seconds[slot]) : 0)
                .toArray();
        this.days = Arrays.stream(seconds).mapToLong(calendar::dayOf).toArray();
        this.roots = Vectors.power(Vectors.times(totals.length / Vectors.sum(totals), totals), 0.5);
        this.groups = calendar.groupings().stream()
                .map(grouping ->
                        IntStream.range(0, calendar.cells()).map(grouping).toArray())
                .toArray(int[][]::new);
    }

    public Calendar calendar() {
        return calendar;
    }

    int cellOf(int slot) {
        return cells[slot];
    }

    /** The cells that history has seen. */
    public int[] seen() {
        return Arrays.stream(cells).distinct().sorted().toArray();
    }

    /** How many of these instants lie in a part of the day that history has never seen. */
    public long unseenAmong(double[] seconds) {
        if (calendar.cells() == 1) {
            return 0;
        }
        int[] coarse = groups[0];
        Set<Integer> seen = Arrays.stream(cells).mapToObj(cell -> coarse[cell]).collect(Collectors.toSet());
        return Arrays.stream(seconds)
                .filter(instant -> !seen.contains(coarse[calendar.cellOf(instant)]))
                .count();
    }

    /** What a profile keeps of one pair: its level, its level in each cell, and its dispersion. */
    public double[] profile(PairHistory past) {
        double[] levels = levels(past, 0, cells.length);
        double level = calendar.cells() == 1
                ? levels[0]
                : Vectors.dot(Vectors.select(levels, cells), Vectors.multiply(roots, roots)) / cells.length;
        double[] surprises = Vectors.of(
                cells.length, slot -> past.demands()[slot] - roots[slot] * roots[slot] * levels[cells[slot]]);
        double variance = PairHistory.variance(surprises, level, setting.of(Constant.HISTORY_STRETCH));
        double dispersion =
                PairProfile.dispersion(variance, level, past.meanDemand(), setting.of(Constant.DISPERSION_POWER));
        return Vectors.concat(
                new double[] {level}, calendar.cells() == 1 ? new double[0] : levels, new double[] {dispersion});
    }

    /** The level in each cell, by the matrices from one number up to another. With one cell it is their median. */
    double[] levels(PairHistory past, int from, int to) {
        double median = past.between(from, to).level();
        if (calendar.cells() == 1) {
            return new double[] {median};
        }
        double[] shares = Vectors.power(past.demands(), 0.5);
        double[] effects = Vectors.filled(calendar.cells(), Math.sqrt(median));
        for (int[] grouping : groups) {
            addEffect(grouping, shares, from, to, effects);
        }
        double[] fitted = Vectors.map(effects, root -> Math.max(FLOOR * Math.sqrt(median), root));
        double lately = Math.pow(
                meanRatio(shares, fitted, to - (int) (LATELY * (to - from)), to) / meanRatio(shares, fitted, from, to),
                2);
        double drift = lately >= 0 ? 1 + setting.of(Constant.RECENCY) * (Math.min(MAX_DRIFT, lately) - 1) : 1;
        return Vectors.map(fitted, root -> drift * root * root);
    }

    private double meanRatio(double[] shares, double[] fitted, int from, int to) {
        return IntStream.range(from, to)
                .filter(slot -> roots[slot] > 0)
                .mapToDouble(slot -> shares[slot] / roots[slot] / fitted[cells[slot]])
                .average()
                .orElse(Double.NaN);
    }

    private void addEffect(int[] grouping, double[] shares, int from, int to, double[] fitted) {
        double[] sums = new double[grouping.length];
        double[] weights = new double[grouping.length];
        for (int slot = from; slot < to; slot++) {
            sums[grouping[cells[slot]]] += roots[slot] * (shares[slot] - roots[slot] * fitted[cells[slot]]);
            weights[grouping[cells[slot]]] += roots[slot] * roots[slot];
        }
        boolean[] recurs = new boolean[grouping.length];
        double agreement = 0;
        double size = 0;
        for (int slot = from; slot < to; ) {
            int group = grouping[cells[slot]];
            double sum = 0;
            double weight = 0;
            for (long day = days[slot]; slot < to && days[slot] == day && grouping[cells[slot]] == group; slot++) {
                sum += roots[slot] * (shares[slot] - roots[slot] * fitted[cells[slot]]);
                weight += roots[slot] * roots[slot];
            }
            if (weights[group] > weight) {
                double onOtherDays = (sums[group] - sum) / (weights[group] - weight);
                agreement += sum * onOtherDays;
                size += weight * onOtherDays * onOtherDays;
                recurs[group] = true;
            }
        }
        // With a slope under a half, the effect would have made the days that were left out worse.
        double belief = 2 * agreement > size ? Math.min(1, 2 * agreement / size - 1) : 0;
        for (int cell = 0; cell < fitted.length; cell++) {
            fitted[cell] += recurs[grouping[cell]] ? belief * sums[grouping[cell]] / weights[grouping[cell]] : 0;
        }
    }
}
