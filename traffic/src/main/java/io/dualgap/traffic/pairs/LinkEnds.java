package io.dualgap.traffic.pairs;

import io.dualgap.methods.linalg.SparseRows;
import io.dualgap.methods.linalg.Vectors;
import io.dualgap.methods.shard.Seeds;
import io.dualgap.methods.shard.Shards;
import io.dualgap.traffic.graph.RoutingShape;
import io.dualgap.traffic.graph.Topology;
import io.dualgap.traffic.screening.Conservation;
import java.util.Arrays;
import java.util.SplittableRandom;

/** Works out where each link runs, which conservation needs and a routing table does not say. */
public final class LinkEnds {
    /** Route lengths are compared in steps of one in this many hops. */
    private static final double STEPS_IN_HOP = 64;

    private LinkEnds() {}

    public static Conservation conservation(Topology topology, Shards<PairShard> shards) {
        return topology.graph()
                .map(graph -> Conservation.of(topology.shape(), graph.tails(), graph.heads()))
                .orElseGet(() -> inferred(topology, shards));
    }

    /**
     * A table's link is taken to join the pair with the shortest route over it. That is checked on a matrix's loads.
     */
    private static Conservation inferred(Topology topology, Shards<PairShard> shards) {
        RoutingShape shape = topology.shape();
        double[] shortest = shards.max(LinkEnds::shortestUsers);
        long[] pairs = Arrays.stream(shortest)
                .mapToLong(rank -> Double.isFinite(rank) ? (long) -rank % topology.pairs() : 0)
                .toArray();
        Conservation guess = Conservation.of(
                shape,
                Arrays.stream(pairs)
                        .mapToInt(pair -> (int) (pair / shape.nodes()))
                        .toArray(),
                Arrays.stream(pairs)
                        .mapToInt(pair -> (int) (pair % shape.nodes()))
                        .toArray());
        SplittableRandom random = Seeds.random(0);
        PairModel probe = PairModel.flat(shape.nodes())
                .withFactors(
                        random.doubles(shape.nodes(), 1, 2).toArray(),
                        random.doubles(shape.nodes(), 1, 2).toArray());
        double[] loads = Passes.loads(shards, probe, new double[shape.rows()]).rows();
        return guess.holdsFor(loads) ? guess : Conservation.ofWhole(shape);
    }

    /** For each link, the greatest −(route length · pairs + pair) over the pairs that use it. */
    private static double[] shortestUsers(PairShard shard) {
        double nodes = shard.shape().nodes();
        double[] ranks = Vectors.filled(shard.shape().links(), Double.NEGATIVE_INFINITY);
        double[] ones = Vectors.filled(ranks.length, 1);
        for (int k = 0; k < shard.destinations(); k++) {
            SparseRows paths = shard.routes(k).paths();
            for (int origin = 0; origin < paths.rows(); origin++) {
                double rank = -((Math.rint(STEPS_IN_HOP * paths.dot(origin, ones)) * nodes + origin) * nodes
                        + shard.destination(k));
                for (int entry = paths.start(origin); entry < paths.start(origin + 1); entry++) {
                    ranks[paths.columns()[entry]] = Math.max(ranks[paths.columns()[entry]], rank);
                }
            }
        }
        return ranks;
    }
}
