package io.dualgap.estimate;

import io.dualgap.methods.linalg.Vectors;
import java.io.Serializable;

/**
 * The cost of demands in one slot. A pair's prior is its origin's factor times its destination's, times its entry in
 * the shard's table if there is one. So gravity is never stored.
 */
record PairModel(PairCost cost, double[] byOrigin, double[] byDestination) implements Serializable {
    static PairModel flat(PairCost cost, int nodes) {
        return new PairModel(cost, Vectors.filled(nodes, 1), Vectors.filled(nodes, 1));
    }

    PairModel scaled(double factor) {
        return new PairModel(cost, Vectors.times(factor, byOrigin), byDestination);
    }

    PairModel with(PairCost newCost) {
        return new PairModel(newCost, byOrigin, byDestination);
    }
}
