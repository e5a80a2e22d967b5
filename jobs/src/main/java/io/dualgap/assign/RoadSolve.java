package io.dualgap.assign;

import io.dualgap.SolveSettings;
import io.dualgap.driver.JobMethods;
import io.dualgap.driver.MethodComparison;
import io.dualgap.driver.ShardedSolve;
import io.dualgap.methods.Profile;
import io.dualgap.methods.dual.PrimalAverage;
import io.dualgap.methods.shard.ShardedProblem;
import io.dualgap.partitioning.SparkShards;

/** What the road jobs share: how they choose their methods, and where those run. */
final class RoadSolve {
    private RoadSolve() {}

    static MethodComparison begin(String job, SolveSettings settings, Profile<?> problem) {
        return MethodComparison.of(job, settings)
                .choosing(name -> JobMethods.choose(name, problem).name());
    }

    /** With one shard and no checkpoint to keep, the solve needs no Spark rounds. */
    static <S> MethodComparison.Won<PrimalAverage> compare(
            MethodComparison comparison, SparkShards<S> shards, ShardedProblem<S, ?> problem) {
        boolean alone =
                shards.count() == 1 && comparison.settings().checkpoint().isEmpty();
        return new ShardedSolve<>(problem, (posed, best) -> PrimalAverage.of(best)).compare(comparison, shards, alone);
    }
}
