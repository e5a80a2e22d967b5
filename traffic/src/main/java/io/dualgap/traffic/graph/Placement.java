package io.dualgap.traffic.graph;

import io.dualgap.methods.linalg.Vectors;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Deque;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.commons.math3.linear.Array2DRowRealMatrix;
import org.apache.commons.math3.linear.SingularValueDecomposition;

/**
 * Places a graph's nodes in the plane so that distances resemble hop counts. Classical scaling from a few pivots gives
 * the outline in linear time (Brandes and Pich, 2006), and a small graph is then refined by stress majorisation.
 */
public final class Placement {
    private static final int PIVOTS = 30;
    private static final int MAX_NODES_TO_REFINE = 400;
    private static final int REFINEMENTS = 150;

    private final Graph graph;
    private final List<Adjacency> neighbours;

    private Placement(Graph graph) {
        this.graph = graph;
        this.neighbours = List.of(Adjacency.outgoing(graph), Adjacency.incoming(graph));
    }

    /** Every node's x, then every node's y. */
    public static double[][] of(Graph graph) {
        Placement placement = new Placement(graph);
        double[][] positions = placement.outline();
        if (graph.nodes() <= MAX_NODES_TO_REFINE) {
            placement.refine(positions[0], positions[1]);
        }
        return positions;
    }

    /** A node out of reach counts as one hop beyond the farthest. */
    private double[] hopsFrom(int source) {
        double[] hops = Vectors.filled(graph.nodes(), -1);
        hops[source] = 0;
        Deque<Integer> queue = new ArrayDeque<>(List.of(source));
        double farthest = 0;
        while (!queue.isEmpty()) {
            int node = queue.remove();
            farthest = hops[node];
            for (Adjacency adjacency : neighbours) {
                for (int k = adjacency.starts()[node]; k < adjacency.starts()[node + 1]; k++) {
                    if (hops[adjacency.otherEnds()[k]] < 0) {
                        hops[adjacency.otherEnds()[k]] = farthest + 1;
                        queue.add(adjacency.otherEnds()[k]);
                    }
                }
            }
        }
        double beyond = farthest + 1;
        return Vectors.map(hops, count -> count < 0 ? beyond : count);
    }

    private double[][] outline() {
        int nodes = graph.nodes();
        double[][] squares = new double[Math.min(PIVOTS, nodes)][];
        double[] nearest = Vectors.filled(nodes, Double.POSITIVE_INFINITY);
        double[] mean = new double[nodes];
        for (int k = 0; k < squares.length; k++) {
            double[] hops = hopsFrom(Vectors.argMax(nearest));
            Arrays.setAll(nearest, node -> Math.min(nearest[node], hops[node]));
            squares[k] = Vectors.multiply(hops, hops);
            squares[k] = Vectors.minus(squares[k], Vectors.filled(nodes, Vectors.sum(squares[k]) / nodes));
            Vectors.addScaled(mean, 1.0 / squares.length, squares[k]);
        }
        Arrays.setAll(squares, k -> Vectors.minus(squares[k], mean));
        SingularValueDecomposition axes = new SingularValueDecomposition(new Array2DRowRealMatrix(squares, false));
        return IntStream.range(0, 2)
                .mapToObj(axis -> axes.getV().getColumn(Math.min(axis, squares.length - 1)))
                .toArray(double[][]::new);
    }

    /** Moves each node in turn to the mean of where the others would have it, the near ones counting most. */
    private void refine(double[] x, double[] y) {
        double[][] hops = IntStream.range(0, x.length).mapToObj(this::hopsFrom).toArray(double[][]::new);
        for (int node = 0; node < x.length; node++) {
            // A small offset parts nodes that the pivots cannot tell apart.
            x[node] = x.length * x[node] + Math.cos(node) / 100;
            y[node] = x.length * y[node] + Math.sin(node) / 100;
        }
        for (int sweep = 0; sweep < REFINEMENTS && x.length > 1; sweep++) {
            for (int node = 0; node < x.length; node++) {
                double[] sums = new double[3];
                for (int other = 0; other < x.length; other++) {
                    double across = x[node] - x[other];
                    double up = y[node] - y[other];
                    double stretch = hops[node][other] / Math.max(1e-9, Math.sqrt(across * across + up * up));
                    double weight = other == node ? 0 : 1 / (hops[node][other] * hops[node][other]);
                    sums[0] += weight * (x[other] + stretch * across);
                    sums[1] += weight * (y[other] + stretch * up);
                    sums[2] += weight;
                }
                x[node] = sums[0] / sums[2];
                y[node] = sums[1] / sums[2];
            }
        }
    }
}
