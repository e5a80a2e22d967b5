package io.dualgap.traffic.equilibrium;

import io.dualgap.traffic.graph.Graph;
import java.util.Arrays;

/**
 * How far a bush is from using only cheapest routes, however few trips a pair has and whatever cost its routes share.
 * The cheapest route to a link's tail, and then the link, part somewhere from the cheapest route to its head. The
 * link's excess is 1 − the second's cost / the first's, both counted from that fork, times the greatest share of one
 * pair's trips that may take the link. No link has any just when every used route is a cheapest one. One instance
 * serves one thread.
 */
final class RouteExcess {
    /** Routes whose whole costs are this close, relatively, differ by rounding. */
    private static final double TIE = 1e-13;

    private final Graph graph;
    private final double[] costs;

    /** By node, no less than the share of any one pair's trips that passes it. */
    private final double[] passing;

    private final int[] marks;
    private int mark;

    RouteExcess(Graph graph, double[] costs) {
        this.graph = graph;
        this.costs = costs;
        this.passing = new double[graph.nodes()];
        this.marks = new int[graph.nodes()];
    }

    /** The greatest excess of a link in the bush. */
    double worst(Bush bush, Trips trips, double[] distances, CheapestRoutes cheapest) {
        Arrays.fill(passing, 0);
        for (int k = 0; k < trips.values().length; k++) {
            passing[trips.destinations()[k]] = trips.values()[k] > 0 ? 1 : 0;
        }
        double worst = 0;
        for (int k = bush.links().length - 1; k >= 0; k--) {
            int link = bush.links()[k];
            int tail = graph.tails()[link];
            int head = graph.heads()[link];
            double share = bush.shares()[k] * Math.min(1, passing[head]);
            passing[tail] += share;
            double through = distances[tail] + costs[link];
            double extra = share * (through * (1 - TIE) - distances[head]);
            // The stretch from the fork costs no less than its last link, so most links need no walk.
            if (extra > worst * costs[link]) {
                worst = Math.max(worst, extra / (through - distances[fork(link, trips.origin(), cheapest)]));
            }
        }
        return worst;
    }

    /** The last node that the cheapest routes to a link's two ends share. */
    private int fork(int link, int origin, CheapestRoutes cheapest) {
        int[] tails = graph.tails();
        marks[origin] = ++mark;
        for (int node = graph.heads()[link]; node != origin; node = tails[cheapest.linkInto(node)]) {
            marks[node] = mark;
        }
        int fork = tails[link];
        while (marks[fork] != mark) {
            fork = tails[cheapest.linkInto(fork)];
        }
        return fork;
    }
}
