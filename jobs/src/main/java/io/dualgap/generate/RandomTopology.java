package io.dualgap.generate;

import io.dualgap.traffic.graph.GraphBuilder;
import io.dualgap.traffic.graph.Topology;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.stream.IntStream;

/**
 * Grows a connected backbone in the unit square. Each new node links, both ways, to earlier nodes that are near and
 * already well connected. That gives hubs, short local links and a few long ones.
 */
public final class RandomTopology {
    /** A new node weighs this many earlier ones, which keeps the growth linear in time. */
    private static final int CANDIDATES = 400;

    private final NetworkRecipe recipe;
    private final SplittableRandom random;
    private final double[] x;
    private final double[] y;
    private final int[] degrees;
    private final GraphBuilder graph = new GraphBuilder();

    private RandomTopology(NetworkRecipe recipe) {
        this.recipe = recipe;
        this.random = new SplittableRandom(recipe.seed());
        this.x = random.doubles(recipe.nodes()).toArray();
        this.y = random.doubles(recipe.nodes()).toArray();
        this.degrees = new int[recipe.nodes()];
    }

    public static Topology of(NetworkRecipe recipe) {
        RandomTopology topology = new RandomTopology(recipe);
        for (int node = 0; node < recipe.nodes(); node++) {
            topology.attach(node);
        }
        return topology.graph.build("the generated network");
    }

    private void attach(int node) {
        graph.addNode(name(node));
        double perNode = recipe.degree() / 2;
        long wanted = Math.round(perNode * (node + 1)) - Math.round(perNode * node);
        IntStream earlier = node <= CANDIDATES ? IntStream.range(0, node) : random.ints(CANDIDATES, 0, node);
        // Dividing exponential draws by the attraction and taking the least samples without replacement.
        Map<Integer, Double> draws = new LinkedHashMap<>();
        earlier.forEach(other -> draws.put(other, random.nextExponential() / attraction(node, other)));
        draws.entrySet().stream()
                .sorted(Map.Entry.comparingByValue())
                .limit(wanted)
                .forEachOrdered(draw -> connect(node, draw.getKey()));
    }

    private double attraction(int node, int other) {
        double distance = distance(node, other) + 1e-3;
        return (1 + degrees[other]) / (distance * distance * distance);
    }

    private void connect(int a, int b) {
        double weight = recipe.unitWeights() ? 1 : 10 + 1000 * distance(a, b);
        graph.addLink(name(a), name(b), weight, Double.NaN);
        graph.addLink(name(b), name(a), weight, Double.NaN);
        degrees[a]++;
        degrees[b]++;
    }

    private double distance(int a, int b) {
        return Math.sqrt((x[a] - x[b]) * (x[a] - x[b]) + (y[a] - y[b]) * (y[a] - y[b]));
    }

    private static String name(int node) {
        return "n" + node;
    }
}
