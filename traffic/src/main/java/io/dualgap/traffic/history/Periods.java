package io.dualgap.traffic.history;

import io.dualgap.methods.linalg.Statistics;
import io.dualgap.methods.linalg.Vectors;
import io.dualgap.methods.shard.Shards;
import io.dualgap.traffic.graph.RoutingShape;
import io.dualgap.traffic.pairs.PairModel;
import io.dualgap.traffic.pairs.PairShard;
import io.dualgap.traffic.pairs.Passes;
import io.dualgap.traffic.screening.SlotReadings;
import java.io.Serializable;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.IntStream;

/**
 * Chooses a slot's table of levels: table 0 at any time, or table c + 1 in cell c of the calendar.
 *
 * @param seconds each slot's instant; empty if the readings have no clock
 * @param usualLoads then the loads that each cell's levels cause, for the cells that history has seen
 */
public record Periods(Calendar calendar, double[] seconds, Map<Integer, double[]> usualLoads) implements Serializable {
    public static final Periods NONE = new Periods(Calendar.NONE, new double[0], Map.of());

    public static Periods of(Seasons seasons, Shards<PairShard> shards, RoutingShape shape, double[] seconds) {
        Map<Integer, double[]> loads = new TreeMap<>();
        if (seconds.length == 0 && seasons.calendar().cells() > 1) {
            for (int cell : seasons.seen()) {
                loads.put(
                        cell,
                        Passes.loads(shards, PairModel.flat(shape.nodes()).during(cell + 1), new double[shape.rows()])
                                .rows());
            }
        }
        return new Periods(seasons.calendar(), seconds, loads);
    }

    /** Without a clock, the cell whose loads are most like the slot's. */
    public int tableFor(SlotReadings slot) {
        if (calendar.cells() == 1) {
            return 0;
        }
        if (seconds.length > 0) {
            return 1 + calendar.cellOf(seconds[slot.slot()]);
        }
        List<Integer> cells = List.copyOf(usualLoads.keySet());
        return 1
                + cells.get(Vectors.argMin(usualLoads.values().stream()
                        .mapToDouble(usual -> distance(slot.completed(), usual))
                        .toArray()));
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
