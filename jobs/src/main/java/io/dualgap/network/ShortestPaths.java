package io.dualgap.network;

import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * Dijkstra's algorithm toward one destination at a time, keeping every next hop that ties. One instance serves one
 * thread.
 */
final class ShortestPaths {
    /** Path lengths this close, relatively, are equal: 0.1 + 0.2 ties with 0.3. */
    private static final double TIE = 1e-12;

    private final Graph graph;
    private final Adjacency incoming;
    private final Adjacency outgoing;
    private final int[] ends;
    private final NodeQueue queue = new NodeQueue();
    private final double[] tentative;

    /** The distance of each settled node that traffic may enter, and infinity for the rest. */
    private final double[] onward;

    private final boolean[] settled;
    private final int[] hops;
    private final float[] ways;

    ShortestPaths(Graph graph) {
        this.graph = graph;
        this.incoming = Adjacency.incoming(graph);
        this.outgoing = Adjacency.outgoing(graph);
        this.ends = new int[2 * graph.links()];
        Arrays.setAll(ends, i -> i % 2 == 0 ? graph.tails()[i / 2] : graph.heads()[i / 2]);
        this.tentative = new double[graph.nodes()];
        this.onward = new double[graph.nodes()];
        this.settled = new boolean[graph.nodes()];
        this.hops = new int[graph.links()];
        this.ways = new float[graph.links()];
    }

    Routes routesTo(int destination) {
        Arrays.fill(tentative, Double.POSITIVE_INFINITY);
        Arrays.fill(onward, Double.POSITIVE_INFINITY);
        Arrays.fill(settled, false);
        tentative[destination] = 0;
        queue.add(destination, 0);
        int hopCount = 0;
        int reached = 0;
        while (!queue.isEmpty()) {
            int node = queue.removeNearest();
            if (!settled[node]) {
                settled[node] = true;
                reached++;
                hopCount = addNextHops(node, hopCount);
                if (node == destination || graph.transit()[node]) {
                    relaxInto(node);
                }
            }
        }
        int[] unrouted = reached == graph.nodes()
                ? new int[0]
                : IntStream.range(0, graph.nodes())
                        .filter(node -> !settled[node])
                        .toArray();
        int[] links = Arrays.copyOf(hops, hopCount);
        return hopCount == reached - 1
                ? new TreeRoutes(destination, unrouted, links, ends)
                : new DagRoutes(destination, unrouted, links, Arrays.copyOf(ways, hopCount), ends);
    }

    /** Only nodes settled earlier can be next hops, so links of zero weight cannot close a loop. */
    private int addNextHops(int node, int first) {
        double longest = tentative[node] * (1 + TIE);
        int count = first;
        for (int k = outgoing.starts()[node], end = outgoing.starts()[node + 1]; k < end; k++) {
            if (outgoing.weights()[k] + onward[outgoing.otherEnds()[k]] <= longest) {
                hops[count++] = outgoing.links()[k];
            }
        }
        Arrays.fill(ways, first, count, (float) (count - first));
        return count;
    }

    private void relaxInto(int node) {
        double distance = tentative[node];
        onward[node] = distance;
        for (int k = incoming.starts()[node], end = incoming.starts()[node + 1]; k < end; k++) {
            int tail = incoming.otherEnds()[k];
            double through = distance + incoming.weights()[k];
            if (through < tentative[tail]) {
                tentative[tail] = through;
                queue.add(tail, through);
            }
        }
    }
}
