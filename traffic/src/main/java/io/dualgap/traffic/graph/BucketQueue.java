package io.dualgap.traffic.graph;

/**
 * Dial's ring of buckets. They are narrower than the least weight, so no node can shorten the path of another in its
 * own bucket, and their order within it does not matter.
 */
final class BucketQueue implements NodeQueue {
    /** The greatest ratio of weights for which passing over empty buckets is cheaper than a heap. */
    static final double MAX_SPREAD = 2000;

    private final double bucketsPerUnit;
    private final int[] tops;
    private final int[] nodes;
    private final int[] below;
    private int added;
    private int size;
    private int current;

    /** At most {@code capacity} nodes may be added between one empty queue and the next search. */
    BucketQueue(double leastWeight, double greatestWeight, int capacity) {
        this.bucketsPerUnit = 1.01 / leastWeight;
        this.tops = new int[2 * Integer.highestOneBit((int) (greatestWeight * bucketsPerUnit) + 2)];
        this.nodes = new int[capacity + 1];
        this.below = new int[capacity + 1];
    }

    @Override
    public boolean isEmpty() {
        return size == 0;
    }

    @Override
    public void add(int node, double distance) {
        if (distance == 0) {
            added = 0;
            current = 0;
        }
        int bucket = (int) (long) (distance * bucketsPerUnit) & (tops.length - 1);
        nodes[++added] = node;
        below[added] = tops[bucket];
        tops[bucket] = added;
        size++;
    }

    @Override
    public int remove() {
        while (tops[current] == 0) {
            current = (current + 1) & (tops.length - 1);
        }
        int entry = tops[current];
        tops[current] = below[entry];
        size--;
        return nodes[entry];
    }
}
