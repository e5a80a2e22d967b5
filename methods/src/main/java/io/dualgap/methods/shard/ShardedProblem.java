package io.dualgap.methods.shard;

import io.dualgap.methods.Budget;
import io.dualgap.methods.Meter;
import io.dualgap.methods.Problem;
import io.dualgap.methods.Profile;
import java.io.Serializable;
import java.util.Optional;

/** A problem that can be posed on its shards wherever they are: across a cluster, or all in one task. */
public record ShardedProblem<S, P extends Problem>(Profile<P> profile, Constructor<S, P> constructor)
        implements Serializable {
    /** Poses the problem, to start from a saved point if there is one. */
    public interface Constructor<S, P> extends Serializable {
        P pose(Shards<S> shards, Optional<double[]> saved, Meter meter);
    }

    public P pose(Shards<S> shards, Budget budget) {
        return constructor.pose(shards, budget.savedPoint(), budget.meter());
    }
}
