package io.dualgap.network;

import io.dualgap.methods.Internal;
import java.io.Serializable;

/**
 * Directed, weighted links. Parallel links and loops are allowed.
 *
 * @param capacities NaN where not known
 * @param transit for each node, whether paths may pass through it
 */
@Internal
public record Graph(int[] tails, int[] heads, double[] weights, double[] capacities, boolean[] transit)
        implements Serializable {
    public int nodes() {
        return transit.length;
    }

    public int links() {
        return tails.length;
    }
}
