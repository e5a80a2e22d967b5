package io.dualgap.traffic.graph;

import java.io.Serializable;
import java.util.stream.IntStream;

/**
 * Directed, weighted links. Parallel links and loops are allowed.
 *
 * @param capacities NaN where not known
 * @param transit for each node, whether paths may pass through it
 * @param bundles for each link, the first member of its bundle, or the link itself
 */
public record Graph(int[] tails, int[] heads, double[] weights, double[] capacities, boolean[] transit, int[] bundles)
        implements Serializable {
    /** With no bundles. */
    public Graph(int[] tails, int[] heads, double[] weights, double[] capacities, boolean[] transit) {
        this(
                tails,
                heads,
                weights,
                capacities,
                transit,
                IntStream.range(0, tails.length).toArray());
    }

    public Graph withWeights(double[] others) {
        return new Graph(tails, heads, others, capacities, transit, bundles);
    }

    Graph withCapacities(double[] others) {
        return new Graph(tails, heads, weights, others, transit, bundles);
    }

    public int nodes() {
        return transit.length;
    }

    public int links() {
        return tails.length;
    }
}
