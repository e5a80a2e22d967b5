package io.dualgap.estimate;

import io.dualgap.InputException;
import io.dualgap.io.CellTable;
import io.dualgap.io.Timeline;
import io.dualgap.methods.linalg.Statistics;
import io.dualgap.methods.linalg.Vectors;
import io.dualgap.methods.shard.ShardStates;
import io.dualgap.network.DemandTable;
import io.dualgap.partitioning.Ranges;
import io.dualgap.partitioning.Sums;
import io.dualgap.partitioning.Tasks;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.apache.spark.api.java.JavaRDD;

/** Earlier matrices, which become each pair's {@link Profile}. A task holds one destination's past at a time. */
final class History implements AutoCloseable {
    /** Fewer matrices show no pair's variance. */
    static final int LEAST_MATRICES = 8;

    /** A pair with no past traffic gets this share of the mean demand, so that readings can still put some on it. */
    private static final double FLOOR = 1e-6;

    /** A pair that is mostly idle gets this share of its own mean. */
    private static final double SHARE_OF_MEAN = 1e-3;

    private static final int LAG = 2;

    private final DemandTable table;
    private final JavaRDD<List<CellTable.Group>> destinations;
    private final double meanDemand;

    History(DemandTable table, Ranges ranges) {
        this.table = table;
        this.destinations = table.overTime(ranges);
        double total = InputException.unwrapping(() -> Sums.inOrder(
                destinations,
                groups -> new double[] {
                    groups.stream().mapToDouble(group -> group.cells().sum()).sum()
                },
                1))[0];
        InputException.require(total > 0, table.name() + ": every demand is zero");
        this.meanDemand = total / matrices() / (double) table.topology().get().pairs();
    }

    int matrices() {
        return table.timeline().slots();
    }

    double meanDemand() {
        return meanDemand;
    }

    Timeline timeline() {
        return table.timeline();
    }

    /** One pair's demands over time, with the network's mean demand. */
    record Past(double[] demands, double meanDemand) {
        /** The median, which a burst does not move. */
        double level() {
            double level = Math.max(Statistics.median(demands), SHARE_OF_MEAN * Vectors.sum(demands) / demands.length);
            return level > 0 ? level : FLOOR * meanDemand;
        }

        Past at(int[] slots) {
            return new Past(Vectors.select(demands, slots), meanDemand);
        }

        /** The geometric mean, over stretches, of the mean square change. */
        double variance() {
            double[] squares = IntStream.range(LAG, demands.length)
                    .mapToDouble(t -> Math.pow(demands[t] - demands[t - LAG], 2))
                    .toArray();
            double floor = 1e-4 * Vectors.sum(squares) / squares.length + Math.pow(1e-3 * level(), 2);
            Ranges stretches = Episode.stretches(squares.length);
            return Math.exp(IntStream.range(0, stretches.count())
                    .mapToDouble(k -> Math.log(floor
                            + Arrays.stream(squares, stretches.start(k), stretches.end(k))
                                    .average()
                                    .orElse(0)))
                    .average()
                    .orElseThrow());
        }
    }

    /** Works on the past of every pair. The result has a table for each number that the work returns. */
    <R> JavaRDD<R> tables(
            JavaRDD<PairShard> shards,
            Tasks.Work<Past, double[]> work,
            ShardStates.View<PairShard, double[][][], R> result) {
        int matrices = matrices();
        double mean = meanDemand;
        return shards.zipPartitions(destinations, (only, own) -> {
            PairShard shard = only.next();
            int nodes = shard.shape().nodes();
            double[] ofIdlePair = work.apply(new Past(new double[matrices], mean));
            double[][][] tables = new double[ofIdlePair.length][shard.destinations()][];
            for (int t = 0; t < tables.length; t++) {
                double value = ofIdlePair[t];
                Arrays.setAll(tables[t], k -> Vectors.filled(nodes, value));
            }
            own.forEachRemaining(groups -> {
                int k = groups.get(0).group() - shard.routes(0).destination();
                byOrigin(groups, matrices).forEach((origin, demands) -> {
                    double[] values = work.apply(new Past(demands, mean));
                    for (int t = 0; t < tables.length; t++) {
                        tables[t][k][origin] = values[t];
                    }
                });
            });
            return List.of(result.of(shard, tables)).iterator();
        });
    }

    private static Map<Integer, double[]> byOrigin(List<CellTable.Group> groups, int matrices) {
        Map<Integer, double[]> series = new HashMap<>();
        for (CellTable.Group group : groups) {
            for (int k = 0; k < group.cells().size(); k++) {
                series.computeIfAbsent((int) group.cells().index(k), origin -> new double[matrices])[group.slot()] =
                        group.cells().value(k);
            }
        }
        return series;
    }

    /** Each pair's level alone. */
    JavaRDD<PairShard> levels(JavaRDD<PairShard> shards) {
        return tables(
                shards, past -> new double[] {past.level()}, (shard, tables) -> shard.with(new Profile(tables, null)));
    }

    /**
     * Each pair's level, that level in each period of the day, and its dispersion. A period's median is trusted half.
     */
    JavaRDD<PairShard> profiles(JavaRDD<PairShard> shards, List<int[]> periods) {
        return tables(
                shards,
                past -> {
                    double level = past.level();
                    return Vectors.concat(
                            new double[] {level},
                            periods.stream()
                                    .mapToDouble(slots -> slots.length == 0
                                            ? level
                                            : Math.sqrt(level * past.at(slots).level()))
                                    .toArray(),
                            new double[] {Profile.dispersion(past.variance(), level, past.meanDemand)});
                },
                (shard, tables) ->
                        shard.with(new Profile(Arrays.copyOf(tables, tables.length - 1), tables[tables.length - 1])));
    }

    @Override
    public void close() {
        table.close();
    }
}
