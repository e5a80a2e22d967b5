package io.dualgap.traffic.screening;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;

/**
 * How far one slot's readings are from conserving traffic. A missing reading joins the nodes at its ends into one
 * region, which can still be checked as a whole unless it takes in the outside.
 */
public final class NodeBalance {
    private final Conservation law;
    private final int[] parents;

    /** What enters each region less what leaves it, and the sum of those readings' squares. */
    private final double[] surplus;

    private final double[] squares;

    public NodeBalance(Conservation law, double[] readings) {
        this.law = law;
        this.parents = IntStream.rangeClosed(0, law.nodes()).toArray();
        this.surplus = new double[parents.length];
        this.squares = new double[parents.length];
        for (int row = 0; row < readings.length; row++) {
            if (Double.isNaN(readings[row])) {
                int tail = root(law.tails()[row]);
                int head = root(law.heads()[row]);
                // The outside has the highest number, and so stays a root.
                parents[Math.min(tail, head)] = Math.max(tail, head);
            }
        }
        for (int row = 0; row < readings.length; row++) {
            int tail = root(law.tails()[row]);
            int head = root(law.heads()[row]);
            if (tail != head) {
                surplus[head] += readings[row];
                surplus[tail] -= readings[row];
                squares[head] += readings[row] * readings[row];
                squares[tail] += readings[row] * readings[row];
            }
        }
    }

    private int root(int start) {
        int node = start;
        while (parents[node] != node) {
            parents[node] = parents[parents[node]];
            node = parents[node];
        }
        return node;
    }

    /**
     * What a region at one end of a reading says of it.
     *
     * @param excess by how much the reading is too high, if all the others are right
     * @param squares Σ b² over the readings around the region: with relative noise R, the excess has variance R² Σ b²
     */
    record End(int region, double excess, double squares) {}

    /** The ends that can be checked: none, one or two. */
    List<End> ends(int row) {
        int tail = root(law.tails()[row]);
        int head = root(law.heads()[row]);
        List<End> ends = new ArrayList<>(2);
        if (tail != head && tail != law.nodes()) {
            ends.add(new End(tail, -surplus[tail], squares[tail]));
        }
        if (tail != head && head != law.nodes()) {
            ends.add(new End(head, surplus[head], squares[head]));
        }
        return ends;
    }

    /** For each region with traffic, a value whose standard deviation is the readings' relative noise. */
    public double[] relativeImbalances() {
        return IntStream.range(0, law.nodes())
                .filter(region -> squares[region] > 0)
                .mapToDouble(region -> Math.abs(surplus[region]) / Math.sqrt(squares[region]))
                .toArray();
    }
}
