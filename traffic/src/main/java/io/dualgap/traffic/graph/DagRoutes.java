package io.dualgap.traffic.graph;

import io.dualgap.methods.linalg.SparseRows;
import java.util.Arrays;
import java.util.Map;
import java.util.TreeMap;

/**
 * Routes in which a node splits its traffic evenly among its next hops. Each product with A is one sweep.
 *
 * @param links the links used, grouped by tail, in an order where a link comes after all that continue it
 * @param ways for each of those links, one over its share of the traffic at its tail
 * @param ends the tail and head of every link in the network, interleaved
 */
public record DagRoutes(int destination, int[] unrouted, int[] links, float[] ways, int[] ends) implements Routes {
    @Override
    public void sumAlong(double[] byLink, double[] byOrigin) {
        Arrays.fill(byOrigin, 0);
        for (int k = 0; k < links.length; k++) {
            int link = links[k];
            byOrigin[ends[2 * link]] += (byLink[link] + byOrigin[ends[2 * link + 1]]) / ways[k];
        }
    }

    @Override
    public void carry(double[] demands, double[] loads) {
        for (int k = links.length - 1; k >= 0; k--) {
            int link = links[k];
            double flow = demands[ends[2 * link]] / ways[k];
            loads[link] += flow;
            demands[ends[2 * link + 1]] += flow;
        }
    }

    @Override
    public SparseRows paths() {
        int nodes = 1
                + unrouted.length
                + (int) Arrays.stream(links)
                        .map(link -> ends[2 * link])
                        .distinct()
                        .count();
        int[] firstHop = new int[nodes];
        Arrays.fill(firstHop, -1);
        for (int k = links.length - 1; k >= 0; k--) {
            firstHop[ends[2 * links[k]]] = k;
        }
        SparseRows.Builder rows = new SparseRows.Builder();
        for (int origin = 0; origin < nodes; origin++) {
            // The share that has reached each node, by the position of its hops: the farthest node is the last.
            TreeMap<Integer, Double> reached = new TreeMap<>(Map.of(firstHop[origin], 1.0));
            for (var node = reached.pollLastEntry(); node.getKey() >= 0; node = reached.pollLastEntry()) {
                int first = node.getKey();
                for (int k = first; k < links.length && ends[2 * links[k]] == ends[2 * links[first]]; k++) {
                    double share = node.getValue() / ways[k];
                    rows.add(links[k], share);
                    reached.merge(firstHop[ends[2 * links[k] + 1]], share, Double::sum);
                }
            }
            rows.endRow();
        }
        return rows.build();
    }
}
