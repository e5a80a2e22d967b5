package io.dualgap.traffic.equilibrium;

import io.dualgap.traffic.graph.Graph;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;

/**
 * Finds the ways in which one bush can move flow. The heaviest link into each node makes a tree. Every other link of
 * the bush is a detour from that tree, and so is every cheaper route that the bush lacks. Each link's flow is shared
 * out among the detours that would draw on it, so any of them may be taken together. One instance serves one thread.
 */
final class DetourFinder {
    private static final int NONE = -1;
    private static final double TIE = 1e-14;

    /** The weight of a claim in the direction that is dearer at present. */
    private static final double UPHILL = 0.2;

    private final Graph graph;
    private final double[] costs;
    private final double[] flows;
    private final double[] claims;
    private final int[] heaviest;
    private final double[] treeCosts;
    private final int[] marks;
    private final int[] buffer;
    private int mark;

    /** One bush's part in a shard's detours: their numbers, and its room to move onto and off each. */
    record Offer(int[] numbers, double[] onto, double[] off) implements Serializable {
        static final Offer NOTHING = new Offer(new int[0], new double[0], new double[0]);
    }

    DetourFinder(Graph graph, double[] costs) {
        this.graph = graph;
        this.costs = costs;
        this.flows = new double[graph.links()];
        this.claims = new double[graph.links()];
        this.heaviest = new int[graph.nodes()];
        this.treeCosts = new double[graph.nodes()];
        this.marks = new int[graph.nodes()];
        this.buffer = new int[2 * graph.nodes()];
    }

    Offer offer(Bush bush, double[] distances, CheapestRoutes cheapest, Detours detours) {
        growTree(bush);
        List<int[]> found = new ArrayList<>();
        for (int link : bush.links()) {
            int head = graph.heads()[link];
            if (flows[link] > 0 && link != heaviest[head]) {
                found.add(detour(link, node -> heaviest[node]));
            } else if (flows[link] > 0
                    && flows[cheapest.linkInto(head)] == 0
                    && treeCosts[head] > distances[head] * (1 + TIE)) {
                found.add(detour(cheapest.linkInto(head), cheapest::linkInto));
            }
        }
        double[][] room = share(found);
        int[] numbers = IntStream.range(0, found.size())
                .map(k -> detours.add(found.get(k), room[0][k], room[1][k]))
                .toArray();
        for (int link : bush.links()) {
            flows[link] = 0;
            claims[link] = 0;
        }
        return new Offer(numbers, room[0], room[1]);
    }

    private void growTree(Bush bush) {
        Arrays.fill(heaviest, NONE);
        Arrays.fill(treeCosts, 0);
        bush.addTo(flows);
        for (int link : bush.links()) {
            int head = graph.heads()[link];
            if (heaviest[head] == NONE || flows[link] > flows[heaviest[head]]) {
                heaviest[head] = link;
                treeCosts[head] = treeCosts[graph.tails()[link]] + costs[link];
            }
        }
    }

    /** Walks back from a link until it meets the tree's path to the same head. */
    private int[] detour(int last, IntUnaryOperator linkInto) {
        int[] tails = graph.tails();
        int end = graph.heads()[last];
        mark++;
        for (int link = heaviest[end]; link != NONE; link = heaviest[tails[link]]) {
            marks[tails[link]] = mark;
        }
        int length = 0;
        buffer[length++] = last;
        int fork = tails[last];
        while (marks[fork] != mark) {
            buffer[length] = linkInto.applyAsInt(fork);
            fork = tails[buffer[length++]];
        }
        for (int node = end; node != fork; node = tails[heaviest[node]]) {
            buffer[length++] = ~heaviest[node];
        }
        return Arrays.copyOf(buffer, length);
    }

    /** By direction, onto then off, and by detour: first a share by weight, then whatever is left. */
    private double[][] share(List<int[]> found) {
        double[][] weights = new double[2][found.size()];
        double[][] room = new double[2][found.size()];
        for (int k = 0; k < found.size(); k++) {
            double excess = Detours.excess(found.get(k), costs);
            for (int side = 0; side < 2; side++) {
                boolean possible = least(found.get(k), side, false) > 0;
                weights[side][k] = !possible ? 0 : (excess < 0) == (side == 0) ? 1 : UPHILL;
                addAlong(found.get(k), side, weights[side][k], claims);
            }
        }
        for (boolean weighted : new boolean[] {true, false}) {
            for (int k = 0; k < found.size(); k++) {
                for (int side = 0; side < 2; side++) {
                    double weight = weights[side][k];
                    if (weight > 0) {
                        double taken = (weighted ? weight : 1) * least(found.get(k), side, weighted);
                        room[side][k] += taken;
                        addAlong(found.get(k), side, -taken, flows);
                        addAlong(found.get(k), side, weighted ? -weight : 0, claims);
                    }
                }
            }
        }
        return room;
    }

    /** The least flow left, or flow for each claim, on the path that a move in this direction draws on. */
    private double least(int[] detour, int side, boolean forEachClaim) {
        double least = Double.POSITIVE_INFINITY;
        for (int entry : detour) {
            int link = side == 0 ? ~entry : entry;
            if (link >= 0) {
                least = Math.min(least, forEachClaim ? flows[link] / claims[link] : flows[link]);
            }
        }
        return Math.max(0, least);
    }

    private static void addAlong(int[] detour, int side, double amount, double[] byLink) {
        for (int entry : detour) {
            int link = side == 0 ? ~entry : entry;
            if (link >= 0) {
                byLink[link] += amount;
            }
        }
    }
}
