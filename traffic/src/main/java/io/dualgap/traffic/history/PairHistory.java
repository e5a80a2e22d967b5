package io.dualgap.traffic.history;

import io.dualgap.methods.linalg.Statistics;
import io.dualgap.methods.linalg.Vectors;
import io.dualgap.methods.shard.Ranges;
import java.util.Arrays;
import java.util.stream.IntStream;

/** One pair's demands over time, with the network's mean demand. */
public record PairHistory(double[] demands, double meanDemand) {
    /** Fewer matrices show no pair's variance. */
    public static final int LEAST_MATRICES = 8;

    /** A pair with no past traffic gets this share of the mean demand, so that readings can still put some on it. */
    private static final double FLOOR = 1e-6;

    /** A pair that is mostly idle gets this share of its own mean. */
    private static final double SHARE_OF_MEAN = 1e-3;

    private static final int LAG = 2;

    /** The median, which a burst does not move. */
    public double level() {
        double level = Math.max(Statistics.median(demands), SHARE_OF_MEAN * Vectors.sum(demands) / demands.length);
        return level > 0 ? level : FLOOR * meanDemand;
    }

    PairHistory between(int from, int to) {
        return new PairHistory(Arrays.copyOfRange(demands, from, to), meanDemand);
    }

    /** The geometric mean, over stretches, of the mean square change. */
    static double variance(double[] demands, double level, double slotsInStretch) {
        double[] squares = IntStream.range(LAG, demands.length)
                .mapToDouble(t -> Math.pow(demands[t] - demands[t - LAG], 2))
                .toArray();
        double floor = 1e-4 * Vectors.sum(squares) / squares.length + Math.pow(1e-3 * level, 2);
        Ranges stretches = Ranges.even(squares.length, (int) Math.max(1, Math.round(squares.length / slotsInStretch)));
        return Math.exp(IntStream.range(0, stretches.count())
                .mapToDouble(k -> Math.log(floor
                        + Arrays.stream(squares, stretches.start(k), stretches.end(k))
                                .average()
                                .orElse(0)))
                .average()
                .orElseThrow());
    }
}
