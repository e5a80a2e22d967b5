package io.dualgap.traffic.graph;

import io.dualgap.methods.linalg.SymmetricMatrix;
import java.util.stream.IntStream;

/**
 * The turns at each node: from a way in (a link, or the node's ingress) to a way out (a link, or its egress). Summed
 * over pairs with weights h, they are the blocks of A diag(h) Aᵀ among the rows that meet at one node.
 *
 * <p>The sums are exact for single paths. Where traffic splits and meets again, they take its branches for independent.
 */
public final class Turns {
    /** The sums of all nodes stay under this many numbers. The largest hubs go without if they would not. */
    private static final long MAX_SUMS = 1 << 23;

    /** Beyond this many ways, a node's block takes too long to factor. */
    private static final int MAX_WAYS = 1000;

    private final RoutingShape shape;

    private final int[][] waysIn;
    private final int[][] waysOut;

    /** Each link's position among the ways out of its tail. */
    private final int[] positionOut;

    /** Where the turns from each row that is a way in begin, or −1 if its node goes without. */
    private final int[] firstTurns;

    /** Where each node's sums begin: ways in by ways out, then a packed triangle of ways out. */
    private final int[] offsets;

    public Turns(Graph graph) {
        this.shape = new RoutingShape(graph.nodes(), graph.links());

        this.positionOut = new int[graph.links()];
        this.waysIn = ways(Adjacency.incoming(graph), shape.ingressRow(0));
        this.waysOut = ways(Adjacency.outgoing(graph), shape.egressRow(0));
        int maxWays = MAX_WAYS;
        while (totalSize(maxWays) > MAX_SUMS) {
            maxWays = maxWays * 3 / 4;
        }
        this.offsets = new int[graph.nodes() + 1];
        for (int node = 0; node < graph.nodes(); node++) {
            offsets[node + 1] = offsets[node] + size(node, maxWays);
        }
        this.firstTurns = new int[shape.egressRow(0)];
        for (int node = 0; node < graph.nodes(); node++) {
            for (int in = 0; in < waysIn[node].length; in++) {
                firstTurns[waysIn[node][in]] = covers(node) ? turn(node, in, 0) : -1;
            }
            for (int out = 1; out < waysOut[node].length; out++) {
                positionOut[waysOut[node][out]] = out;
            }
        }
    }

    /** Each node's rows: its own total first, then its links. */
    private static int[][] ways(Adjacency adjacency, int firstTotalRow) {
        int[][] ways = new int[adjacency.starts().length - 1][];
        for (int node = 0; node < ways.length; node++) {
            int start = adjacency.starts()[node];
            ways[node] = new int[1 + adjacency.starts()[node + 1] - start];
            ways[node][0] = firstTotalRow + node;
            for (int position = 1; position < ways[node].length; position++) {
                ways[node][position] = adjacency.links()[start + position - 1];
            }
        }
        return ways;
    }

    private long totalSize(int maxWays) {
        return IntStream.range(0, shape.nodes())
                .mapToLong(node -> size(node, maxWays))
                .sum();
    }

    private int size(int node, int maxWays) {
        int in = waysIn[node].length;
        int out = waysOut[node].length;
        return Math.max(in, out) > maxWays ? 0 : in * out + SymmetricMatrix.packedLength(out);
    }

    /** The length of the array of sums. */
    public int length() {
        return offsets[shape.nodes()];
    }

    public boolean covers(int node) {
        return offsets[node + 1] > offsets[node];
    }

    public int[] waysIn(int node) {
        return waysIn[node];
    }

    public int[] waysOut(int node) {
        return waysOut[node];
    }

    /** Where the sum for a way in and a way out stands. */
    public int turn(int node, int in, int out) {
        return offsets[node] + in * waysOut[node].length + out;
    }

    /** Where the sum for two different ways out stands. It is zero unless traffic splits there. */
    public int fork(int node, int out, int otherOut) {
        return turn(node, waysIn[node].length, 0) + SymmetricMatrix.position(out, otherOut);
    }

    /**
     * Adds one destination's turns.
     *
     * @param weights by origin; overwritten
     */
    public void add(Routes routes, double[] weights, double[] sums) {
        HopRoutes hops = (HopRoutes) routes;
        if (hops.isTree()) {
            addTree(hops, weights, sums);
        } else {
            addDag(hops, weights, sums);
        }
    }

    private void addTree(HopRoutes routes, double[] weights, double[] sums) {
        int[] wayOut = new int[weights.length];
        for (int k = 0; k < routes.size(); k++) {
            wayOut[routes.tail(k)] = positionOut[routes.link(k)];
        }
        for (int node = 0; node < weights.length; node++) {
            addTurn(shape.ingressRow(node), wayOut[node], weights[node], sums);
        }
        for (int k = routes.size() - 1; k >= 0; k--) {
            double weight = weights[routes.tail(k)];
            weights[routes.head(k)] += weight;
            addTurn(routes.link(k), wayOut[routes.head(k)], weight, sums);
        }
    }

    private void addDag(HopRoutes routes, double[] weights, double[] sums) {
        int[] firstHop = new int[weights.length];
        int[] hops = new int[weights.length];
        int[] wayOut = new int[routes.size()];
        double[] shares = new double[wayOut.length];
        for (int k = wayOut.length - 1; k >= 0; k--) {
            firstHop[routes.tail(k)] = k;
            hops[routes.tail(k)]++;
            wayOut[k] = positionOut[routes.link(k)];
            shares[k] = 1 / routes.ways(k);
        }
        for (int node = 0; node < weights.length; node++) {
            addTurns(shape.ingressRow(node), weights[node], wayOut, shares, firstHop[node], hops[node], sums);
        }
        for (int k = wayOut.length - 1; k >= 0; k--) {
            int tail = routes.tail(k);
            int head = routes.head(k);
            double own = weights[tail] * shares[k];
            weights[head] += own * shares[k];
            addTurns(routes.link(k), own * shares[k], wayOut, shares, firstHop[head], hops[head], sums);
            // A node's hops are in the order of its ways out, so the earlier ones lie in one row of its triangle.
            for (int sibling = firstHop[tail], row = fork(tail, wayOut[k], 0); sibling < k && covers(tail); sibling++) {
                sums[row + wayOut[sibling]] += own * shares[sibling];
            }
        }
    }

    private void addTurns(
            int rowIn, double weight, int[] wayOut, double[] shares, int firstHop, int hops, double[] sums) {
        int first = firstTurns[rowIn];
        if (first >= 0 && hops == 0) {
            sums[first] += weight;
        }
        for (int k = firstHop; first >= 0 && k < firstHop + hops; k++) {
            sums[first + wayOut[k]] += weight * shares[k];
        }
    }

    private void addTurn(int rowIn, int out, double weight, double[] sums) {
        if (firstTurns[rowIn] >= 0) {
            sums[firstTurns[rowIn] + out] += weight;
        }
    }
}
