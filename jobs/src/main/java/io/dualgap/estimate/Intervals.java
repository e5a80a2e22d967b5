package io.dualgap.estimate;

import com.esotericsoftware.kryo.DefaultSerializer;
import com.esotericsoftware.kryo.serializers.JavaSerializer;
import io.dualgap.formats.output.OutputTable;
import io.dualgap.formats.time.Timeline;
import io.dualgap.network.Network;
import io.dualgap.partitioning.Shared;
import io.dualgap.text.Ids;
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
import java.util.stream.IntStream;
import org.apache.spark.api.java.JavaRDD;
import org.jspecify.annotations.Nullable;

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
        int destination = shard.routes(k).destination();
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

    static OutputTable table(Network network, Timeline timeline, JavaRDD<Intervals> columns, boolean calibrated) {
        Shared<Ids> nodes = Shared.of(network.context(), network.topology().nodes());
        Shared<Timeline> times = Shared.of(network.context(), timeline);
        List<String> names = List.of("src", "dst", "demand#", "least#", "most#", "low#", "high#")
                .subList(0, calibrated ? 7 : 5);
        int width = names.size();
        return new OutputTable(
                network.spark(),
                OutputTable.schema(timeline, names.toArray(String[]::new)),
                columns.flatMap(column -> IntStream.range(0, column.most.length)
                        .mapToObj(origin -> times.get()
                                .row(column.estimate.slot(), Arrays.copyOf(column.cells(origin, nodes.get()), width)))
                        .iterator()));
    }

    /** A pair that no reading limits has an empty cell for its most. */
    private @Nullable Object[] cells(int origin, Ids nodes) {
        return new @Nullable Object[] {
            nodes.name(origin),
            nodes.name(estimate.destination()),
            estimate.byOrigin()[origin],
            least[origin],
            Double.isFinite(most[origin]) ? (Object) most[origin] : null,
            low[origin],
            high[origin]
        };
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
