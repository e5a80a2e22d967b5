package io.dualgap.traffic.equilibrium;

import io.dualgap.traffic.graph.Graph;
import java.io.Serializable;

/**
 * The links that one origin's trips use, which form no cycle.
 *
 * @param links grouped by head, and each after the links into its tail
 * @param shares of each link in what enters its head
 */
public record Bush(int[] links, double[] flows, double[] shares) implements Serializable {
    static final Bush EMPTY = new Bush(new int[0], new double[0], new double[0]);

    /** For each node, the mean over its routes of the links' values summed. */
    public double[] sumAlong(Graph graph, double[] byLink) {
        double[] sums = new double[graph.nodes()];
        for (int k = 0; k < links.length; k++) {
            sums[graph.heads()[links[k]]] += shares[k] * (sums[graph.tails()[links[k]]] + byLink[links[k]]);
        }
        return sums;
    }

    /** These routes with other demands, which are given by node and overwritten. */
    public Bush carrying(Graph graph, double[] demands) {
        double[] carried = new double[links.length];
        for (int k = links.length - 1; k >= 0; k--) {
            carried[k] = shares[k] * demands[graph.heads()[links[k]]];
            demands[graph.tails()[links[k]]] += carried[k];
        }
        return new Bush(links, carried, shares);
    }

    public void addTo(double[] byLink) {
        for (int k = 0; k < links.length; k++) {
            byLink[links[k]] += flows[k];
        }
    }
}
