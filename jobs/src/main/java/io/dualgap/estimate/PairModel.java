package io.dualgap.estimate;

import io.dualgap.methods.linalg.Vectors;
import io.dualgap.telemetry.KnownPairs;
import java.io.Serializable;
import org.jspecify.annotations.Nullable;

/**
 * The cost of demands in one slot. A pair's prior is its origin's factor times its destination's, times its entry in
 * the shard's {@link Profile} if there is one. So gravity is never stored.
 *
 * @param period which of the profile's tables of levels applies
 * @param episode how this stretch of time departs from the profile, if that is known
 * @param known the pairs that were measured, and so are not estimated
 */
record PairModel(
        PairCost cost,
        double[] byOrigin,
        double[] byDestination,
        int period,
        @Nullable Episode episode,
        KnownPairs known)
        implements Serializable {
    static PairModel flat(int nodes) {
        return new PairModel(
                PairCost.ENTROPY, Vectors.filled(nodes, 1), Vectors.filled(nodes, 1), 0, null, KnownPairs.NONE);
    }

    PairModel scaled(double factor) {
        return withFactors(Vectors.times(factor, byOrigin), byDestination);
    }

    PairModel withFactors(double[] origins, double[] destinations) {
        return new PairModel(cost, origins, destinations, period, episode, known);
    }

    PairModel with(PairCost newCost) {
        return new PairModel(newCost, byOrigin, byDestination, period, episode, known);
    }

    PairModel during(int newPeriod, @Nullable Episode newEpisode) {
        return new PairModel(cost, byOrigin, byDestination, newPeriod, newEpisode, known);
    }

    PairModel knowing(KnownPairs pairs) {
        return new PairModel(cost, byOrigin, byDestination, period, episode, pairs);
    }
}
