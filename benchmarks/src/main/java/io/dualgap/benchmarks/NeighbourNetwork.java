package io.dualgap.benchmarks;

import io.dualgap.Format;
import io.dualgap.formats.output.ResultFolder;
import io.dualgap.generate.GeneratedNetwork;
import io.dualgap.generate.NetworkRecipe;
import io.dualgap.methods.linalg.Largest;
import io.dualgap.network.Network;
import io.dualgap.traffic.graph.GraphBuilder;
import io.dualgap.traffic.graph.Topology;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.apache.spark.sql.SparkSession;

/**
 * Random points, each linked both ways to its 7 nearest and to one earlier node that is chosen with a strong bias to
 * the first. Weights are uniform in 1 to 5, and the traffic is that of {@code generate network}.
 */
final class NeighbourNetwork {
    private static final int NEAREST = 7;

    private NeighbourNetwork() {}

    /** Writes the links, loads and totals once, and keeps them for later runs. */
    static Path written(int nodes) throws IOException {
        Path folder = Bench.WORK.resolve("neighbours-" + nodes);
        if (!Files.exists(folder)) {
            SparkSession spark = Bench.spark("local[*]");
            GeneratedNetwork network = new GeneratedNetwork(
                    Network.of(spark, topology(nodes)), new NetworkRecipe(nodes, 1, NEAREST, 1, false, 1));
            ResultFolder.claim(spark, folder.toString()).write(draft -> network.writeTo(draft, Format.NONE));
            spark.stop();
        }
        return folder;
    }

    private static Topology topology(int nodes) {
        SplittableRandom random = new SplittableRandom(1);
        double[] x = random.doubles(nodes).toArray();
        double[] y = random.doubles(nodes).toArray();
        GraphBuilder graph = new GraphBuilder();
        IntStream.range(0, nodes).forEach(node -> graph.addNode("n" + node));
        Set<List<Integer>> linked = new HashSet<>();
        for (int node = 0; node < nodes; node++) {
            int own = node;
            List<Integer> others = new ArrayList<>(IntStream.range(0, nodes)
                    .boxed()
                    .collect(Largest.of(1 + NEAREST, other -> -Math.hypot(x[own] - x[other], y[own] - y[other]))));
            others.add((int) (node * Math.pow(random.nextDouble(), 3)));
            for (int other : others) {
                if (other != node && linked.add(List.of(Math.min(node, other), Math.max(node, other)))) {
                    double weight = random.nextDouble(1, 5);
                    graph.addLink("n" + node, "n" + other, weight, Double.NaN);
                    graph.addLink("n" + other, "n" + node, weight, Double.NaN);
                }
            }
        }
        return graph.build("the network of neighbours");
    }
}
