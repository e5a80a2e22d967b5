package io.dualgap.traffic.screening;

import io.dualgap.traffic.graph.RoutingShape;
import java.io.Serializable;
import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * What enters a node leaves it. Each row of the routing matrix runs from one node to another, where a total's far end
 * is the outside: one more node, for which nothing is checked.
 */
public record Conservation(int nodes, int[] tails, int[] heads) implements Serializable {
    /** From each link's ends. */
    public static Conservation of(RoutingShape shape, int[] linkTails, int[] linkHeads) {
        int[] tails = Arrays.copyOf(linkTails, shape.rows());
        int[] heads = Arrays.copyOf(linkHeads, shape.rows());
        for (int node = 0; node < shape.nodes(); node++) {
            tails[shape.ingressRow(node)] = shape.nodes();
            heads[shape.ingressRow(node)] = node;
            tails[shape.egressRow(node)] = node;
            heads[shape.egressRow(node)] = shape.nodes();
        }
        return new Conservation(shape.nodes(), tails, heads);
    }

    /** Where links' ends are not known, the whole network is one node. */
    public static Conservation ofWhole(RoutingShape shape) {
        Conservation whole = new Conservation(1, new int[shape.rows()], new int[shape.rows()]);
        Arrays.fill(whole.tails, shape.ingressRow(0), shape.egressRow(0), 1);
        Arrays.fill(whole.heads, shape.egressRow(0), shape.rows(), 1);
        return whole;
    }

    /** Whether two rows meet at a node. */
    boolean touch(int row, int other) {
        return IntStream.of(tails[row], heads[row])
                .anyMatch(node -> node < nodes && (node == tails[other] || node == heads[other]));
    }

    /** Whether these loads, with none missing, obey it but for rounding. */
    public boolean holdsFor(double[] loads) {
        return Arrays.stream(new NodeBalance(this, loads).relativeImbalances()).allMatch(share -> share < 1e-4);
    }
}
