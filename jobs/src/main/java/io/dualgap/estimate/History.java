package io.dualgap.estimate;

import io.dualgap.InputException;
import io.dualgap.formats.cells.CellTable;
import io.dualgap.formats.time.Timeline;
import io.dualgap.methods.linalg.Vectors;
import io.dualgap.methods.shard.LocalShards;
import io.dualgap.methods.shard.Ranges;
import io.dualgap.methods.shard.Resources;
import io.dualgap.methods.shard.ShardStates;
import io.dualgap.network.DemandTable;
import io.dualgap.partitioning.SparkShards;
import io.dualgap.partitioning.Sums;
import io.dualgap.partitioning.Tasks;
import io.dualgap.traffic.pairs.PairProfile;
import io.dualgap.traffic.pairs.PairShard;
import io.dualgap.traffic.prior.Backtest;
import io.dualgap.traffic.prior.Fluctuations;
import io.dualgap.traffic.prior.PairHistory;
import io.dualgap.traffic.prior.StretchFit;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.apache.spark.api.java.JavaRDD;

/** Earlier matrices, which become each pair's {@link PairProfile}. A task holds one destination's past at a time. */
final class History implements AutoCloseable {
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

    Timeline timeline() {
        return table.timeline();
    }

    /** Works on the past of every pair. The result has a table for each number that the work returns. */
    <R> JavaRDD<R> tables(
            JavaRDD<PairShard> shards,
            Tasks.Work<PairHistory, double[]> work,
            ShardStates.View<PairShard, double[][][], R> result) {
        int matrices = matrices();
        double mean = meanDemand;
        return shards.zipPartitions(destinations, (only, own) -> {
            PairShard shard = only.next();
            int nodes = shard.shape().nodes();
            double[] ofIdlePair = work.apply(new PairHistory(new double[matrices], mean));
            double[][][] tables = new double[ofIdlePair.length][shard.destinations()][];
            for (int t = 0; t < tables.length; t++) {
                double value = ofIdlePair[t];
                Arrays.setAll(tables[t], k -> Vectors.filled(nodes, value));
            }
            own.forEachRemaining(groups -> {
                int k = groups.get(0).group() - shard.routes(0).destination();
                byOrigin(groups, matrices).forEach((origin, demands) -> {
                    double[] values = work.apply(new PairHistory(demands, mean));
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
                shards, past -> new double[] {past.level()}, (shard, tables) -> shard.with(new PairProfile(tables)));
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
                            new double[] {PairProfile.dispersion(past.variance(), level, past.meanDemand())});
                },
                (shard, tables) -> shard.with(
                        new PairProfile(Arrays.copyOf(tables, tables.length - 1), tables[tables.length - 1])));
    }

    /** The widths of intervals, for readings like {@code template}. */
    SparkShards<Backtest.Widths> backtest(
            Fluctuations.Setting setting, double[] template, SparkShards<PairShard> routes, Resources kept) {
        Backtest backtest = new Backtest(setting, template, matrices(), meanDemand);
        SparkShards<Backtest.Trial> trials =
                kept.keep(SparkShards.cache(tables(routes.rdd(), backtest::excerpt, Backtest::trial)));
        return SparkShards.cache(
                routes.count() == 1 && table.topology().get().pairs() <= StretchFit.MAX_PAIRS
                        ? trials.view(trial -> LocalShards.only(backtest.calibrate(LocalShards.of(trial))))
                        : backtest.calibrate(trials));
    }

    @Override
    public void close() {
        table.close();
    }
}
