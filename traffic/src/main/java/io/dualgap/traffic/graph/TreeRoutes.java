package io.dualgap.traffic.graph;

/**
 * Routes with one next hop at every node, in eight bytes a pair. A hop carries its own ends, so a sweep knows every
 * address ahead and its cache misses overlap.
 *
 * @param hops as {@link #pack} makes them
 */
public record TreeRoutes(int destination, int[] unrouted, long[] hops) implements HopRoutes {
    private static final int NODE_BITS = 20;
    static final int MAX_NODES = 1 << NODE_BITS;
    static final int MAX_LINKS = 1 << (Long.SIZE - 2 * NODE_BITS);

    static long pack(int link, int tail, int head) {
        return ((long) link << (2 * NODE_BITS)) | ((long) tail << NODE_BITS) | head;
    }

    static int linkOf(long hop) {
        return (int) (hop >>> (2 * NODE_BITS));
    }

    static int tailOf(long hop) {
        return (int) (hop >>> NODE_BITS) & (MAX_NODES - 1);
    }

    static int headOf(long hop) {
        return (int) hop & (MAX_NODES - 1);
    }

    @Override
    public int size() {
        return hops.length;
    }

    @Override
    public int link(int hop) {
        return linkOf(hops[hop]);
    }

    @Override
    public int tail(int hop) {
        return tailOf(hops[hop]);
    }

    @Override
    public int head(int hop) {
        return headOf(hops[hop]);
    }

    @Override
    public double ways(int hop) {
        return 1;
    }

    @Override
    public boolean isTree() {
        return true;
    }

    @Override
    public void sumAlong(double[] byLink, double[] byOrigin) {
        startAt(byOrigin, 0);
        for (long hop : hops) {
            byOrigin[tailOf(hop)] = byLink[linkOf(hop)] + byOrigin[headOf(hop)];
        }
    }

    @Override
    public void multiplyAlong(double[] byLink, double last, double[] byOrigin) {
        startAt(byOrigin, last);
        for (long hop : hops) {
            byOrigin[tailOf(hop)] = byLink[linkOf(hop)] * byOrigin[headOf(hop)];
        }
    }

    private void startAt(double[] byOrigin, double last) {
        byOrigin[destination] = last;
        for (int origin : unrouted) {
            byOrigin[origin] = 0;
        }
    }

    @Override
    public void carry(double[] demands, double[] loads) {
        for (int k = hops.length - 1; k >= 0; k--) {
            long hop = hops[k];
            double flow = demands[tailOf(hop)];
            loads[linkOf(hop)] += flow;
            demands[headOf(hop)] += flow;
        }
    }
}
