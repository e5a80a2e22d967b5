package io.dualgap.estimate;

import io.dualgap.network.Graph;
import io.dualgap.network.Shape;
import io.dualgap.network.Topology;
import java.util.stream.IntStream;

/** What enters a node leaves it. Readings that break this show how noisy they are. */
final class Conservation {
    private Conservation() {}

    /**
     * Estimates the readings' relative standard error R. A node's imbalance has variance R² Σ b² over the readings
     * around it. Returns NaN if no node has all of its readings.
     */
    static double noise(Topology topology, double[] rows) {
        Graph graph = topology.graph();
        if (graph == null) {
            return Double.NaN;
        }
        Shape shape = topology.shape();
        double[] imbalance = new double[shape.nodes()];
        double[] squares = new double[shape.nodes()];
        for (int node = 0; node < shape.nodes(); node++) {
            double ingress = rows[shape.ingressRow(node)];
            double egress = rows[shape.egressRow(node)];
            imbalance[node] = ingress - egress;
            squares[node] = ingress * ingress + egress * egress;
        }
        for (int link = 0; link < shape.links(); link++) {
            imbalance[graph.heads()[link]] += rows[link];
            imbalance[graph.tails()[link]] -= rows[link];
            squares[graph.heads()[link]] += rows[link] * rows[link];
            squares[graph.tails()[link]] += rows[link] * rows[link];
        }
        return Math.sqrt(IntStream.range(0, shape.nodes())
                .filter(node -> squares[node] > 0)
                .mapToDouble(node -> imbalance[node] * imbalance[node] / squares[node])
                .average()
                .orElse(Double.NaN));
    }
}
