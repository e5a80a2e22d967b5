package io.dualgap.traffic.reference;

import io.dualgap.traffic.graph.Graph;
import java.util.Arrays;
import java.util.Random;
import java.util.stream.IntStream;

/** The routing matrix written out, by Floyd-Warshall and by following every branch: nothing shared with the product. */
public final class ExplicitRouting {
    private final Graph graph;
    private final double[][] distance;

    public ExplicitRouting(Graph graph) {
        this.graph = graph;
        int n = graph.nodes();
        distance = new double[n][n];
        for (int i = 0; i < n; i++) {
            Arrays.fill(distance[i], Double.POSITIVE_INFINITY);
            distance[i][i] = 0;
        }
        for (int link = 0; link < graph.links(); link++) {
            double[] from = distance[graph.tails()[link]];
            from[graph.heads()[link]] = Math.min(from[graph.heads()[link]], graph.weights()[link]);
        }
        for (int via = 0; via < n; via++) {
            for (double[] from : distance) {
                for (int to = 0; to < n; to++) {
                    from[to] = Math.min(from[to], from[via] + distance[via][to]);
                }
            }
        }
    }

    /** A random graph with ties, parallel links, loops and, often, pairs with no path. */
    public static Graph randomGraph(Random random, int nodes, int maxWeight) {
        int links = 1 + random.nextInt(4 * nodes);
        boolean[] transit = new boolean[nodes];
        Arrays.fill(transit, true);
        return new Graph(
                random.ints(links, 0, nodes).toArray(),
                random.ints(links, 0, nodes).toArray(),
                random.ints(links, 1, maxWeight + 1)
                        .mapToDouble(tenths -> tenths * 0.1)
                        .toArray(),
                new double[links],
                transit);
    }

    public boolean connects(int origin, int destination) {
        return Double.isFinite(distance[origin][destination]);
    }

    /** The pair's share on each link. */
    public double[] column(int origin, int destination) {
        double[] shares = new double[graph.links()];
        follow(origin, destination, 1, shares);
        return shares;
    }

    private void follow(int node, int destination, double share, double[] shares) {
        int[] hops = IntStream.range(0, graph.links())
                .filter(link -> graph.tails()[link] == node)
                .filter(link -> Math.abs(graph.weights()[link]
                                + distance[graph.heads()[link]][destination]
                                - distance[node][destination])
                        < 1e-9)
                .toArray();
        for (int link : hops) {
            shares[link] += share / hops.length;
            follow(graph.heads()[link], destination, share / hops.length, shares);
        }
    }
}
