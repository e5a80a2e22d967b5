package io.dualgap.series;

import io.dualgap.InputException;
import io.dualgap.formats.cells.CellTable;
import io.dualgap.methods.linalg.Vectors;
import io.dualgap.methods.shard.LocalShards;
import io.dualgap.methods.shard.Ranges;
import io.dualgap.methods.shard.Resources;
import io.dualgap.methods.shard.ShardStates;
import io.dualgap.network.DemandTable;
import io.dualgap.partitioning.SparkShards;
import io.dualgap.partitioning.Sums;
import io.dualgap.partitioning.Tasks;
import io.dualgap.traffic.history.Backtest;
import io.dualgap.traffic.history.PairHistory;
import io.dualgap.traffic.history.Seasons;
import io.dualgap.traffic.pairs.PairProfile;
import io.dualgap.traffic.pairs.PairShard;
import io.dualgap.traffic.prior.Setting;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.apache.spark.api.java.JavaRDD;

/** Earlier matrices, which become each pair's {@link PairProfile}. A task holds one destination's past at a time. */
public final class History implements AutoCloseable {
    private final DemandTable table;
    private final JavaRDD<List<CellTable.Group>> destinations;
    private final double meanDemand;
    private final Seasons seasons;

    /** Unless it is {@code seasonal}, all times are alike. */
    public History(DemandTable table, Ranges ranges, Setting setting, boolean seasonal) {
        this.table = table;
        this.destinations = table.overTime(ranges);
        int count = table.timeline().slots();
        double[] totals = InputException.unwrapping(() -> Sums.inOrder(
                destinations,
                groups -> {
                    double[] sums = new double[count];
                    groups.forEach(group -> sums[group.slot()] = group.cells().sum());
                    return sums;
                },
                count));
        double total = Vectors.sum(totals);
        InputException.require(total > 0, table.name() + ": every demand is zero");
        this.meanDemand = total / matrices() / (double) table.topology().get().pairs();
        this.seasons = new Seasons(seasonal ? table.timeline().clock() : new double[0], totals, setting);
    }

    public int matrices() {
        return table.timeline().slots();
    }

    public Seasons seasons() {
        return seasons;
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
                int k = groups.get(0).group() - shard.destination(0);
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
    public JavaRDD<PairShard> levels(JavaRDD<PairShard> shards) {
        return tables(
                shards, past -> new double[] {past.level()}, (shard, tables) -> shard.with(new PairProfile(tables)));
    }

    /** Each pair's level, its level in each cell of the calendar, and its dispersion. */
    public JavaRDD<PairShard> profiles(JavaRDD<PairShard> shards) {
        return tables(
                shards,
                seasons::profile,
                (shard, tables) -> shard.with(
                        new PairProfile(Arrays.copyOf(tables, tables.length - 1), tables[tables.length - 1])));
    }

    /** The widths of intervals, for readings like {@code template}. */
    public SparkShards<Backtest.Widths> backtest(
            Setting setting, double[] template, SparkShards<PairShard> routes, Resources kept) {
        Backtest backtest = new Backtest(setting, seasons, template, matrices(), meanDemand);
        SparkShards<Backtest.Trial> trials =
                kept.keep(SparkShards.cache(tables(routes.rdd(), backtest::excerpt, Backtest::trial)));
        return SparkShards.cache(
                routes.count() == 1 && setting.isSmall()
                        ? trials.view(trial -> LocalShards.only(backtest.calibrate(LocalShards.of(trial))))
                        : backtest.calibrate(trials));
    }

    @Override
    public void close() {
        table.close();
    }
}
