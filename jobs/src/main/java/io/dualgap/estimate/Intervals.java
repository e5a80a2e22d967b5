package io.dualgap.estimate;

import com.esotericsoftware.kryo.DefaultSerializer;
import com.esotericsoftware.kryo.serializers.JavaSerializer;
import io.dualgap.formats.output.ColumnTable;
import io.dualgap.formats.time.Timeline;
import io.dualgap.methods.linalg.Vectors;
import io.dualgap.network.DemandTable;
import io.dualgap.network.Network;
import io.dualgap.traffic.graph.Demands;
import io.dualgap.traffic.history.Backtest;
import io.dualgap.traffic.linkload.DemandBounds;
import io.dualgap.traffic.linkload.SlotFit;
import io.dualgap.traffic.pairs.PairModel;
import io.dualgap.traffic.pairs.PairShard;
import io.dualgap.traffic.screening.KnownPairs;
import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.apache.spark.api.java.JavaRDD;

/**
 * The estimates of the pairs to one destination in one slot, with their bounds.
 *
 * @param low with {@code high}, the 90% interval; without history, the bounds again
 */
@DefaultSerializer(JavaSerializer.class)
record Intervals(Demands estimate, double[] least, double[] most, double[] low, double[] high) implements Serializable {
    /** A soft fit, or one that stopped short, may stray beyond the bounds. They then widen to hold it. */
    static Intervals of(SlotFit fit, PairShard shard, int k, double[] demands, Optional<Backtest.Widths> calibrated) {
        KnownPairs known = fit.answer().model().known();
        int destination = shard.destination(k);
        DemandBounds.Range range =
                fit.bounds().range(shard, k, PairModel.flat(demands.length).knowing(known));
        double[] least = range.least();
        double[] most = range.most();
        known.forEachTo(destination, (origin, demand) -> least[origin] = demand);
        Arrays.setAll(least, origin -> Math.min(least[origin], demands[origin]));
        Arrays.setAll(most, origin -> Math.max(most[origin], demands[origin]));
        double[] low = least.clone();
        double[] high = most.clone();
        if (calibrated.isPresent()) {
            Backtest.Widths widths = calibrated.get();
            Arrays.setAll(
                    low,
                    origin ->
                            Math.max(least[origin], Math.min(demands[origin], widths.low(k, origin, demands[origin]))));
            Arrays.setAll(
                    high,
                    origin ->
                            Math.min(most[origin], Math.max(demands[origin], widths.high(k, origin, demands[origin]))));
        }
        return new Intervals(new Demands(fit.outcome().slot(), destination, demands), least, most, low, high);
    }

    static ColumnTable table(Network network, Timeline timeline, JavaRDD<Intervals> columns, boolean calibrated) {
        boolean timed = timeline.isTimed();
        int bounds = calibrated ? 4 : 2;
        return DemandTable.byPair(
                network,
                timeline,
                List.of("demand", "least", "most", "low", "high").subList(0, 1 + bounds),
                columns.map(column -> DemandTable.batch(
                        column.estimate, timed, column.bounds().subList(0, bounds))));
    }

    /** A pair that no reading limits has an empty cell for its most. */
    private List<double[]> bounds() {
        return List.of(least, Vectors.map(most, bound -> Double.isFinite(bound) ? bound : Double.NaN), low, high);
    }

    /** The pairs with traffic in the truth or in their interval, those covered, Σ width, and Σ truth. */
    record Coverage(double active, double covered, double width, double truth) implements Serializable {}

    Coverage coverage(double[] truth) {
        double active = 0;
        double covered = 0;
        double width = 0;
        double total = 0;
        for (int origin = 0; origin < truth.length; origin++) {
            if (truth[origin] > 0 || high[origin] > 0) {
                active++;
                covered += low[origin] <= truth[origin] && truth[origin] <= high[origin] ? 1 : 0;
                width += high[origin] - low[origin];
                total += truth[origin];
            }
        }
        return new Coverage(active, covered, width, total);
    }
}
