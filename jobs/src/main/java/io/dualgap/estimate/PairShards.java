package io.dualgap.estimate;

import io.dualgap.InputException;
import io.dualgap.io.CellTable;
import io.dualgap.network.DemandTable;
import io.dualgap.network.Network;
import io.dualgap.network.Routes;
import io.dualgap.network.Routing;
import io.dualgap.network.Shape;
import io.dualgap.partitioning.SparkShards;
import io.dualgap.partitioning.Sums;
import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import org.apache.spark.api.java.JavaRDD;

/** Builds the shards of an estimate from the network's routes and the prior. */
final class PairShards {
    /** A pair with no past traffic gets this share of the mean demand, so that readings can still put some on it. */
    private static final double PRIOR_FLOOR = 1e-6;

    private PairShards() {}

    static SparkShards<PairShard> build(Network network, int count, Prior prior, boolean selfPairs) {
        Shape shape = network.topology().shape();
        Routing routing = network.routing(count);
        if (prior.history().isEmpty()) {
            return cache(routing.shards().map(routes -> new PairShard(shape, routes, null, selfPairs)));
        }
        try (DemandTable history = prior.history().get().on(network)) {
            int times = history.timeline().slots();
            JavaRDD<CellTable.Group> groups =
                    history.byDestination(history.timeline().identity(), routing.destinations());
            double total = InputException.unwrapping(() ->
                    Sums.inOrder(groups, group -> new double[] {group.cells().sum()}, 1))[0];
            InputException.require(total > 0, history.name() + ": every demand is zero");
            double floor = PRIOR_FLOOR * total / times / network.topology().pairs();
            return cache(routing.shards().zipPartitions(groups, (shard, own) -> {
                Routes[] routes = shard.next();
                double[][] means = means(own, routes, shape, times, floor);
                return List.of(new PairShard(shape, routes, means, selfPairs)).iterator();
            }));
        }
    }

    private static SparkShards<PairShard> cache(JavaRDD<PairShard> shards) {
        return InputException.unwrapping(() -> SparkShards.cache(shards));
    }

    private static double[][] means(
            Iterator<CellTable.Group> groups, Routes[] routes, Shape shape, int times, double floor) {
        double[][] means = new double[routes.length][shape.nodes()];
        groups.forEachRemaining(group -> {
            double[] column = means[group.group() - routes[0].destination()];
            for (int k = 0; k < group.cells().size(); k++) {
                column[(int) group.cells().index(k)] += group.cells().value(k) / times;
            }
        });
        for (double[] column : means) {
            Arrays.setAll(column, origin -> column[origin] > 0 ? column[origin] : floor);
        }
        return means;
    }
}
