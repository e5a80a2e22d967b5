package io.dualgap.assign;

import io.dualgap.SolveSettings;
import io.dualgap.driver.MethodComparison;
import io.dualgap.driver.ShardedSolve;
import io.dualgap.methods.Iterate;
import io.dualgap.methods.Meter;
import io.dualgap.methods.Problem;
import io.dualgap.methods.catalogue.Listing;
import io.dualgap.methods.dual.PrimalAverage;
import io.dualgap.methods.shard.Shards;
import io.dualgap.partitioning.SparkShards;
import io.dualgap.traffic.trips.RoadMethod;
import java.io.Serializable;
import java.util.Optional;
import org.apache.spark.api.java.JavaSparkContext;

/**
 * A road problem for {@link ShardedSolve}.
 *
 * @param alone whether there is one shard and no checkpoint to keep, so that the solve needs no Spark rounds
 */
record RoadPosing<S>(RoadMethod.Kind kind, boolean alone, Maker<S> maker)
        implements ShardedSolve.Posing<S, Problem, PrimalAverage> {
    /** Poses the problem. */
    interface Maker<S> extends Serializable {
        Problem pose(Shards<S> shards, Optional<double[]> saved, Meter meter);
    }

    /** Solves by each method that the settings name. */
    static <S> MethodComparison.Won<PrimalAverage> solve(
            MethodComparison.Identity identity,
            SparkShards<S> shards,
            RoadMethod.Kind kind,
            Maker<S> maker,
            SolveSettings settings) {
        MethodComparison contest = MethodComparison.open(
                JavaSparkContext.fromSparkContext(shards.rdd().context()), identity, settings);
        boolean alone = shards.count() == 1 && contest.checkpoint().isEmpty();
        return new ShardedSolve<>(shards, contest)
                .run(RoadMethod.contenders(settings, kind), new RoadPosing<>(kind, alone, maker));
    }

    @Override
    public Problem pose(Shards<S> shards, Optional<double[]> saved, Meter meter) {
        return maker.pose(shards, saved, meter);
    }

    @Override
    public PrimalAverage answer(Problem problem, Iterate best) {
        return PrimalAverage.of(best);
    }

    @Override
    public Listing method(String name) {
        return RoadMethod.choose(name, kind);
    }

    @Override
    public boolean inOneTask(Listing method) {
        return alone;
    }
}
