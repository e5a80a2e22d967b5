package io.dualgap.traffic.graph;

import io.dualgap.methods.linalg.Vectors;
import java.util.Arrays;

/**
 * Dijkstra's algorithm toward one destination at a time, keeping every next hop that ties. One instance serves one
 * thread.
 */
public final class ShortestPaths {
    /** Path lengths this close, relatively, are equal: 0.1 + 0.2 ties with 0.3. */
    private static final double TIE = 1e-12;

    private final Graph graph;
    private final Adjacency incoming;
    private final Adjacency outgoing;
    private final int[] ends;
    private final NodeQueue queue;
    private final double[] tentative;

    /** Each node's best hop so far, and whether another has come close enough to tie. */
    private final long[] bestHop;

    private final boolean[] contested;

    /** The distance of each settled node that traffic may enter, and infinity for the rest. */
    private final double[] onward;

    private final boolean[] settled;
    private final long[] hops;
    private final float[] ways;

    /** By a bundle's first link: how many of its members are among one node's hops. Otherwise all zero. */
    private final int[] members;

    public ShortestPaths(Graph graph) {
        this.graph = graph;
        this.incoming = Adjacency.incoming(graph);
        this.outgoing = Adjacency.outgoing(graph);
        this.ends = new int[2 * graph.links()];
        Arrays.setAll(ends, i -> i % 2 == 0 ? graph.tails()[i / 2] : graph.heads()[i / 2]);
        this.queue = NodeQueue.forWeights(graph.weights());
        this.tentative = new double[graph.nodes()];
        this.bestHop = new long[graph.nodes()];
        this.contested = new boolean[graph.nodes()];
        this.onward = new double[graph.nodes()];
        this.settled = new boolean[graph.nodes()];
        this.hops = new long[graph.links()];
        this.ways = new float[graph.links()];
        this.members = new int[graph.links()];
    }

    public Routes routesTo(int destination) {
        Arrays.fill(tentative, Double.MAX_VALUE / 2);
        Arrays.fill(onward, Double.POSITIVE_INFINITY);
        Arrays.fill(settled, false);
        tentative[destination] = 0;
        queue.add(destination, 0);
        int hopCount = 0;
        int reached = 0;
        while (!queue.isEmpty()) {
            int node = queue.remove();
            if (!settled[node]) {
                settled[node] = true;
                reached++;
                hopCount = node == destination ? 0 : addNextHops(node, hopCount);
                if (node == destination || graph.transit()[node]) {
                    relaxInto(node);
                }
            }
        }
        int[] unrouted = reached == graph.nodes() ? new int[0] : Vectors.where(graph.nodes(), node -> !settled[node]);
        if (hopCount == reached - 1) {
            return new TreeRoutes(destination, unrouted, Arrays.copyOf(hops, hopCount));
        }
        int[] links = new int[hopCount];
        Arrays.setAll(links, k -> TreeRoutes.link(hops[k]));
        return new DagRoutes(destination, unrouted, links, Arrays.copyOf(ways, hopCount), ends);
    }

    /** A node's distance to the latest destination, infinite if it has no route. */
    public double distance(int node) {
        return settled[node] ? tentative[node] : Double.POSITIVE_INFINITY;
    }

    /** The first link of one shortest path from a node to the latest destination. */
    public int firstLink(int node) {
        return TreeRoutes.link(bestHop[node]);
    }

    /** The routes that are left when some links are down. */
    public Routes routesAvoiding(int destination, int[] failed) {
        for (int link : failed) {
            reweigh(link, Double.POSITIVE_INFINITY);
        }
        Routes routes = routesTo(destination);
        for (int link : failed) {
            reweigh(link, graph.weights()[link]);
        }
        return routes;
    }

    private void reweigh(int link, double weight) {
        outgoing.reweigh(graph.tails()[link], link, weight);
        incoming.reweigh(graph.heads()[link], link, weight);
    }

    /** Only nodes settled earlier can be next hops, so links of zero weight cannot close a loop. */
    private int addNextHops(int node, int first) {
        if (!contested[node]) {
            hops[first] = bestHop[node];
            ways[first] = 1;
            return first + 1;
        }
        double longest = tentative[node] * (1 + TIE);
        int count = first;
        for (int k = outgoing.starts()[node], end = outgoing.starts()[node + 1]; k < end; k++) {
            if (outgoing.weights()[k] + onward[outgoing.otherEnds()[k]] <= longest) {
                hops[count++] = TreeRoutes.hop(outgoing.links()[k], node, outgoing.otherEnds()[k]);
            }
        }
        split(first, count);
        return count;
    }

    /** Splits evenly among the next hops, of which a bundle is one, and then among a bundle's members that are up. */
    private void split(int first, int end) {
        int nextHops = 0;
        for (int k = first; k < end; k++) {
            nextHops += members[bundleOf(k)]++ == 0 ? 1 : 0;
        }
        for (int k = first; k < end; k++) {
            ways[k] = (float) (nextHops * members[bundleOf(k)]);
        }
        for (int k = first; k < end; k++) {
            members[bundleOf(k)] = 0;
        }
    }

    private int bundleOf(int hop) {
        return graph.bundles()[TreeRoutes.link(hops[hop])];
    }

    private void relaxInto(int node) {
        double distance = tentative[node];
        onward[node] = distance;
        int[] tails = incoming.otherEnds();
        double[] weights = incoming.weights();
        for (int k = incoming.starts()[node], end = incoming.starts()[node + 1]; k < end; k++) {
            int tail = tails[k];
            double through = distance + weights[k];
            double known = tentative[tail];
            if (through <= known * (1 + TIE)) {
                contested[tail] = known <= through * (1 + TIE);
                if (through < known) {
                    tentative[tail] = through;
                    bestHop[tail] = TreeRoutes.hop(incoming.links()[k], tail, node);
                    queue.add(tail, through);
                }
            }
        }
    }
}
