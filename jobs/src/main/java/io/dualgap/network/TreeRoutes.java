package io.dualgap.network;

import io.dualgap.methods.Internal;
import io.dualgap.methods.linalg.SparseRows;
import java.util.Arrays;

/**
 * Routes with one next hop at every node, in four bytes a pair. Each product with A is one sweep, whatever the paths'
 * length.
 *
 * @param links each routed origin's first link, in an order where a link comes after the one that continues it
 * @param ends the tail and head of every link in the network, interleaved
 */
@Internal
public record TreeRoutes(int destination, int[] unrouted, int[] links, int[] ends) implements Routes {
    @Override
    public void sumAlong(double[] byLink, double[] byOrigin) {
        startAt(byOrigin, 0);
        for (int link : links) {
            byOrigin[ends[2 * link]] = byLink[link] + byOrigin[ends[2 * link + 1]];
        }
    }

    /** Sets each origin's entry to the product along its route: exp(Aᵀy) from exp(y), with no exponential. */
    public void multiplyAlong(double[] byLink, double[] byOrigin) {
        startAt(byOrigin, 1);
        for (int link : links) {
            byOrigin[ends[2 * link]] = byLink[link] * byOrigin[ends[2 * link + 1]];
        }
    }

    private void startAt(double[] byOrigin, double identity) {
        byOrigin[destination] = identity;
        for (int origin : unrouted) {
            byOrigin[origin] = identity;
        }
    }

    @Override
    public void carry(double[] demands, double[] loads) {
        for (int k = links.length - 1; k >= 0; k--) {
            int link = links[k];
            double flow = demands[ends[2 * link]];
            loads[link] += flow;
            demands[ends[2 * link + 1]] += flow;
        }
    }

    @Override
    public SparseRows paths() {
        float[] ways = new float[links.length];
        Arrays.fill(ways, 1);
        return new DagRoutes(destination, unrouted, links, ways, ends).paths();
    }
}
