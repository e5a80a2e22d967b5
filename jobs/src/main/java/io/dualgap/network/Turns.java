package io.dualgap.network;

import io.dualgap.methods.Internal;
import io.dualgap.methods.linalg.SymmetricMatrix;
import java.util.stream.IntStream;

/**
 * The turns at each node: from a way in (a link, or the node's ingress) to a way out (a link, or its egress). Summed
 * over pairs with weights h, they are the blocks of A diag(h) Aᵀ among the rows that meet at one node.
 *
 * <p>The sums are exact for single paths. Where traffic splits and meets again, they take its branches for independent.
 */
@Internal
public final class Turns {
    /** The sums of all nodes stay under this many numbers. The largest hubs go without if they would not. */
    private static final long MAX_SUMS = 1 << 23;

    /** Beyond this many ways, a node's block takes too long to factor. */
    private static final int MAX_WAYS = 1000;

    private final Shape shape;
    private final int[] tails;
    private final int[] heads;
    private final int[][] waysIn;
    private final int[][] waysOut;

    /** Each link's position among the ways in of its head, and among the ways out of its tail. */
    private final int[] positionIn;

    private final int[] positionOut;

    /** Where each node's sums begin: ways in by ways out, then a packed triangle of ways out. */
    private final int[] offsets;

    public Turns(Graph graph) {
        this.shape = new Shape(graph.nodes(), graph.links());
        this.tails = graph.tails();
        this.heads = graph.heads();
        this.positionIn = new int[graph.links()];
        this.positionOut = new int[graph.links()];
        this.waysIn = ways(Adjacency.incoming(graph), shape.ingressRow(0), positionIn);
        this.waysOut = ways(Adjacency.outgoing(graph), shape.egressRow(0), positionOut);
        int maxWays = MAX_WAYS;
        while (totalSize(maxWays) > MAX_SUMS) {
            maxWays = maxWays * 3 / 4;
        }
        this.offsets = new int[graph.nodes() + 1];
        for (int node = 0; node < graph.nodes(); node++) {
            offsets[node + 1] = offsets[node] + size(node, maxWays);
        }
    }

    /** Each node's rows: its own total first, then its links. */
    private static int[][] ways(Adjacency adjacency, int firstTotalRow, int[] positions) {
        int[][] ways = new int[adjacency.starts().length - 1][];
        for (int node = 0; node < ways.length; node++) {
            int start = adjacency.starts()[node];
            ways[node] = new int[1 + adjacency.starts()[node + 1] - start];
            ways[node][0] = firstTotalRow + node;
            for (int position = 1; position < ways[node].length; position++) {
                ways[node][position] = adjacency.links()[start + position - 1];
                positions[ways[node][position]] = position;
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
        int[] links = routes instanceof TreeRoutes tree ? tree.links() : ((DagRoutes) routes).links();
        int[] firstHop = new int[weights.length];
        int[] hops = new int[weights.length];
        for (int k = links.length - 1; k >= 0; k--) {
            firstHop[tails[links[k]]] = k;
            hops[tails[links[k]]]++;
        }
        for (int node = 0; node < weights.length; node++) {
            addTurns(node, 0, weights[node], links, firstHop[node], hops[node], sums);
        }
        for (int k = links.length - 1; k >= 0; k--) {
            int link = links[k];
            int tail = tails[link];
            int head = heads[link];
            double weight = weights[tail] / ((double) hops[tail] * hops[tail]);
            weights[head] += weight;
            addTurns(head, positionIn[link], weight, links, firstHop[head], hops[head], sums);
            for (int sibling = firstHop[tail]; sibling < k && covers(tail); sibling++) {
                sums[fork(tail, positionOut[link], positionOut[links[sibling]])] += weight;
            }
        }
    }

    private void addTurns(int node, int in, double weight, int[] links, int firstHop, int hops, double[] sums) {
        if (!covers(node)) {
            return;
        }
        if (hops == 0) {
            sums[turn(node, in, 0)] += weight;
        }
        for (int k = firstHop; k < firstHop + hops; k++) {
            sums[turn(node, in, positionOut[links[k]])] += weight / hops;
        }
    }
}
