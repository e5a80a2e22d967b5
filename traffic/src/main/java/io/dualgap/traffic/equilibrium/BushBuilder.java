package io.dualgap.traffic.equilibrium;

import io.dualgap.methods.linalg.Vectors;
import io.dualgap.traffic.graph.Graph;
import java.util.Arrays;

/** Changes one origin's flows, and makes a {@link Bush} of them again. One instance serves one thread. */
final class BushBuilder {
    private static final int NONE = -1;

    /** A flow that falls below this share of what it was is rounding. */
    private static final double RESIDUE = 1e-12;

    private static final byte OPEN = 1;
    private static final byte DONE = 2;

    private final Graph graph;
    private final double[] flows;
    private final double[] earlier;
    private final boolean[] listed;

    /** The links into each node, as a chain. */
    private final int[] firstInto;

    private final int[] nextInto;
    private final byte[] visits;
    private final int[] stack;
    private final int[] order;
    private final int[] touched;
    private int ordered;
    private int touches;

    BushBuilder(Graph graph) {
        this.graph = graph;
        this.flows = new double[graph.links()];
        this.earlier = new double[graph.links()];
        this.listed = new boolean[graph.links()];
        this.nextInto = new int[graph.links()];
        this.touched = new int[graph.links()];
        this.firstInto = new int[graph.nodes()];
        this.visits = new byte[graph.nodes()];
        this.stack = new int[graph.nodes()];
        this.order = new int[graph.nodes()];
    }

    void begin(Bush bush) {
        for (; touches > 0; touches--) {
            int link = touched[touches - 1];
            flows[link] = 0;
            earlier[link] = 0;
            listed[link] = false;
        }
        Arrays.fill(firstInto, NONE);
        for (int k = 0; k < bush.links().length; k++) {
            add(bush.links()[k], bush.flows()[k]);
            earlier[bush.links()[k]] = bush.flows()[k];
        }
    }

    void add(int link, double flow) {
        if (!listed[link]) {
            listed[link] = true;
            touched[touches++] = link;
            nextInto[link] = firstInto[graph.heads()[link]];
            firstInto[graph.heads()[link]] = link;
        }
        flows[link] += flow;
    }

    /**
     * Trips that have no route yet take the cheapest. Flows are carried anew from the demands, so rounding never builds
     * up.
     */
    Bush finish(Trips trips, CheapestRoutes cheapest) {
        for (int k = 0; k < touches; k++) {
            flows[touched[k]] = flows[touched[k]] > RESIDUE * earlier[touched[k]] ? flows[touched[k]] : 0;
        }
        int[] unserved = Vectors.where(trips.values().length, k -> inflow(trips.destinations()[k]) == 0);
        for (int k : unserved) {
            for (int node = trips.destinations()[k];
                    node != trips.origin();
                    node = graph.tails()[cheapest.linkInto(node)]) {
                add(cheapest.linkInto(node), trips.values()[k]);
            }
        }
        boolean sorted = false;
        while (!sorted) {
            Arrays.fill(visits, (byte) 0);
            ordered = 0;
            sorted = Arrays.stream(trips.destinations()).allMatch(this::sortUpstreamOf);
        }
        return shares(trips.origin()).carrying(graph, trips.byNode(graph.nodes()));
    }

    private double inflow(int node) {
        double sum = 0;
        for (int link = firstInto[node]; link != NONE; link = nextInto[link]) {
            sum += flows[link];
        }
        return sum;
    }

    /** A depth-first search against the flow. If it meets a cycle, it cancels that and returns false. */
    private boolean sortUpstreamOf(int start) {
        int depth = 0;
        int node = start;
        int link = firstInto[node];
        while (visits[start] != DONE) {
            visits[node] = OPEN;
            if (link == NONE) {
                visits[node] = DONE;
                order[ordered++] = node;
                if (depth > 0) {
                    link = stack[--depth];
                    node = graph.heads()[link];
                }
            } else if (flows[link] == 0 || visits[graph.tails()[link]] == DONE) {
                link = nextInto[link];
            } else {
                stack[depth++] = link;
                node = graph.tails()[link];
                if (visits[node] == OPEN) {
                    cancel(node, depth);
                    return false;
                }
                link = firstInto[node];
            }
        }
        return true;
    }

    private void cancel(int node, int depth) {
        int first = depth - 1;
        while (graph.heads()[stack[first]] != node) {
            first--;
        }
        double least = Arrays.stream(stack, first, depth)
                .mapToDouble(link -> flows[link])
                .min()
                .orElseThrow();
        Arrays.stream(stack, first, depth).forEach(link -> flows[link] -= least);
    }

    /** Leaves out links that rounding has cut off from the origin. */
    private Bush shares(int origin) {
        int[] links = new int[touches];
        double[] shares = new double[touches];
        int count = 0;
        for (int k = 0; k < ordered; k++) {
            int node = order[k];
            int first = count;
            double inflow = 0;
            for (int link = firstInto[node]; link != NONE && node != origin; link = nextInto[link]) {
                if (flows[link] > 0 && visits[graph.tails()[link]] == DONE) {
                    links[count++] = link;
                    inflow += flows[link];
                }
            }
            for (int entry = first; entry < count; entry++) {
                shares[entry] = flows[links[entry]] / inflow;
            }
            visits[node] = count > first || node == origin ? DONE : OPEN;
        }
        return new Bush(Arrays.copyOf(links, count), new double[0], Arrays.copyOf(shares, count));
    }
}
