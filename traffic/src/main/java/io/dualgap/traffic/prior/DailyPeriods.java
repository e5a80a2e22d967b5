package io.dualgap.traffic.prior;

import io.dualgap.methods.linalg.Statistics;
import io.dualgap.methods.linalg.Vectors;
import io.dualgap.methods.shard.Shards;
import io.dualgap.traffic.graph.RoutingShape;
import io.dualgap.traffic.pairs.PairModel;
import io.dualgap.traffic.pairs.PairShard;
import io.dualgap.traffic.pairs.Passes;
import io.dualgap.traffic.screening.SlotReadings;
import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Chooses a slot's table of levels: table 0 for the whole day, or table p + 1 for period p of it.
 *
 * @param loads the loads that each period's levels cause; empty if history has no periods
 * @param seconds each slot's instant; empty if the readings have no clock
 */
public record DailyPeriods(double[][] loads, double[] seconds) implements Serializable {
    public static final DailyPeriods NONE = new DailyPeriods(new double[0][], new double[0]);
    static final int IN_DAY = 12;

    private static final double DAY = 86_400;

    /** The slots of history in each period, or no periods unless it has a clock and about two days or more. */
    public static List<int[]> slotsIn(double[] seconds) {
        if (seconds.length == 0 || seconds[seconds.length - 1] - seconds[0] < 1.9 * DAY) {
            return List.of();
        }
        return IntStream.range(0, IN_DAY)
                .mapToObj(period -> Vectors.where(seconds.length, slot -> periodAt(seconds[slot]) == period))
                .toList();
    }

    private static int periodAt(double instant) {
        return (int) (instant % DAY / DAY * IN_DAY);
    }

    public static DailyPeriods of(Shards<PairShard> shards, RoutingShape shape, double[] seconds) {
        PairModel flat = PairModel.flat(shape.nodes());
        return new DailyPeriods(
                IntStream.rangeClosed(1, IN_DAY)
                        .mapToObj(table -> Passes.loads(shards, flat.during(table), new double[shape.rows()])
                                .rows())
                        .toArray(double[][]::new),
                seconds);
    }

    /** Without a clock, the period whose loads are most like the slot's. */
    public int tableFor(SlotReadings slot) {
        if (loads.length == 0) {
            return 0;
        }
        if (seconds.length > 0) {
            return 1 + periodAt(seconds[slot.slot()]);
        }
        double[] distances = Arrays.stream(loads)
                .mapToDouble(usual -> distance(slot.completed(), usual))
                .toArray();
        return 1 + Vectors.argMin(distances);
    }

    /** Σ b |ln(b / usual) − its median|, which compares shapes whatever the scale. */
    private static double distance(double[] readings, double[] usual) {
        int[] rows = Vectors.where(readings.length, row -> readings[row] > 0 && usual[row] > 0);
        double[] logs = Vectors.at(rows, row -> Math.log(readings[row] / usual[row]));
        double centre = Statistics.median(logs);
        return IntStream.range(0, rows.length)
                .mapToDouble(i -> readings[rows[i]] * Math.abs(logs[i] - centre))
                .sum();
    }
}
