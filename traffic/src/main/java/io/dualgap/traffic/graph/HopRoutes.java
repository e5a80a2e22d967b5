package io.dualgap.traffic.graph;

import io.dualgap.methods.linalg.SparseRows;
import java.util.Arrays;
import java.util.TreeMap;
import java.util.stream.IntStream;

/**
 * Routes as each node's next hops. A hop comes after all that continue it, and those of one node stand together. Each
 * product with A is one sweep, whatever the paths' length, and every form gives the same bits.
 */
public sealed interface HopRoutes extends Routes permits TreeRoutes, DagRoutes, CompactRoutes {
    /** The number of hops. */
    int size();

    int link(int hop);

    int tail(int hop);

    int head(int hop);

    /** One over the hop's share of the traffic at its tail. */
    double ways(int hop);

    /** Whether no traffic splits. */
    boolean isTree();

    /**
     * On a tree, sets each origin's entry to {@code last} times the product along its route: exp(Aᵀy) from exp(y), with
     * no exponential. An origin with no route gets 0.
     */
    default void multiplyAlong(double[] byLink, double last, double[] byOrigin) {
        throw new IllegalStateException("these routes split");
    }

    @Override
    default SparseRows paths() {
        int nodes = 1
                + unrouted().length
                + (int) IntStream.range(0, size())
                        .filter(k -> k == 0 || tail(k) != tail(k - 1))
                        .count();
        int[] firstHop = new int[nodes];
        Arrays.fill(firstHop, -1);
        for (int k = size() - 1; k >= 0; k--) {
            firstHop[tail(k)] = k;
        }
        SparseRows.Builder rows = new SparseRows.Builder();
        for (int origin = 0; origin < nodes; origin++) {
            // The share that has reached each node, by the position of its hops: the farthest node is the last.
            TreeMap<Integer, Double> reached = new TreeMap<>();
            reached.put(firstHop[origin], 1.0);
            for (var node = reached.pollLastEntry(); node.getKey() >= 0; node = reached.pollLastEntry()) {
                int first = node.getKey();
                for (int k = first; k < size() && tail(k) == tail(first); k++) {
                    double share = node.getValue() / ways(k);
                    rows.add(link(k), share);
                    reached.merge(firstHop[head(k)], share, Double::sum);
                }
            }
            rows.endRow();
        }
        return rows.build();
    }
}
