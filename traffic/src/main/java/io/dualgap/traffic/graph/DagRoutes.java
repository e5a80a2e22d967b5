package io.dualgap.traffic.graph;

import java.util.Arrays;

/**
 * Routes in which a node may split its traffic, in eight bytes a hop. Like {@link TreeRoutes} a hop carries its own
 * ends, and also its share, in narrower fields.
 *
 * @param hops as {@link #pack} makes them
 */
public record DagRoutes(int destination, int[] unrouted, long[] hops) implements HopRoutes {
    private static final int WAYS_BITS = 10;

    /** Whether a network's hops can be packed, if none has more ways than this. */
    static boolean holds(Graph graph, double ways) {
        return graph.nodes() <= 1 << Character.SIZE
                && graph.links() <= 1 << (Integer.SIZE - WAYS_BITS)
                && ways < 1 << WAYS_BITS;
    }

    static long pack(int link, int ways, int tail, int head) {
        return ((long) link << WAYS_BITS | ways) << Integer.SIZE | (long) tail << Character.SIZE | head;
    }

    @Override
    public int size() {
        return hops.length;
    }

    @Override
    public int link(int hop) {
        return (int) (hops[hop] >>> (Integer.SIZE + WAYS_BITS));
    }

    @Override
    public int tail(int hop) {
        return (int) hops[hop] >>> Character.SIZE;
    }

    @Override
    public int head(int hop) {
        return (char) hops[hop];
    }

    @Override
    public double ways(int hop) {
        return (int) (hops[hop] >>> Integer.SIZE) & ((1 << WAYS_BITS) - 1);
    }

    @Override
    public boolean isTree() {
        return false;
    }

    @Override
    public void sumAlong(double[] byLink, double[] byOrigin) {
        Arrays.fill(byOrigin, 0);
        for (int k = 0; k < hops.length; k++) {
            byOrigin[tail(k)] += (byLink[link(k)] + byOrigin[head(k)]) / ways(k);
        }
    }

    @Override
    public void carry(double[] demands, double[] loads) {
        for (int k = hops.length - 1; k >= 0; k--) {
            double flow = demands[tail(k)] / ways(k);
            loads[link(k)] += flow;
            demands[head(k)] += flow;
        }
    }
}
