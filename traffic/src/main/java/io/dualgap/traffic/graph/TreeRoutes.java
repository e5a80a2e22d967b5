package io.dualgap.traffic.graph;

import io.dualgap.methods.linalg.SparseRows;
import java.util.Arrays;

/**
 * Routes with one next hop at every node, in eight bytes a pair. Each product with A is one sweep, whatever the paths'
 * length. A hop carries its own ends, so a sweep knows every address ahead and its cache misses overlap.
 *
 * @param hops each routed origin's first link, as {@link #hop} packs it, after the hop that continues it
 */
public record TreeRoutes(int destination, int[] unrouted, long[] hops) implements Routes {
    private static final int NODE_BITS = 20;

    static final int MAX_NODES = 1 << NODE_BITS;
    static final int MAX_LINKS = 1 << (Long.SIZE - 2 * NODE_BITS);

    static long hop(int link, int tail, int head) {
        return ((long) link << (2 * NODE_BITS)) | ((long) tail << NODE_BITS) | head;
    }

    static int link(long hop) {
        return (int) (hop >>> (2 * NODE_BITS));
    }

    static int tail(long hop) {
        return head(hop >>> NODE_BITS);
    }

    static int head(long hop) {
        return (int) hop & (MAX_NODES - 1);
    }

    @Override
    public void sumAlong(double[] byLink, double[] byOrigin) {
        startAt(byOrigin, 0);
        for (long hop : hops) {
            byOrigin[tail(hop)] = byLink[link(hop)] + byOrigin[head(hop)];
        }
    }

    /** Sets each origin's entry to the product along its route: exp(Aᵀy) from exp(y), with no exponential. */
    public void multiplyAlong(double[] byLink, double[] byOrigin) {
        startAt(byOrigin, 1);
        for (long hop : hops) {
            byOrigin[tail(hop)] = byLink[link(hop)] * byOrigin[head(hop)];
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
        for (int k = hops.length - 1; k >= 0; k--) {
            long hop = hops[k];
            double flow = demands[tail(hop)];
            loads[link(hop)] += flow;
            demands[head(hop)] += flow;
        }
    }

    @Override
    public SparseRows paths() {
        long[] next = new long[1 + unrouted.length + hops.length];
        Arrays.fill(next, -1);
        for (long hop : hops) {
            next[tail(hop)] = hop;
        }
        SparseRows.Builder rows = new SparseRows.Builder();
        for (long first : next) {
            for (long hop = first; hop != -1; hop = next[head(hop)]) {
                rows.add(link(hop), 1);
            }
            rows.endRow();
        }
        return rows.build();
    }
}
