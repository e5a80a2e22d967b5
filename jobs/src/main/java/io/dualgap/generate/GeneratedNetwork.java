package io.dualgap.generate;

import io.dualgap.Format;
import io.dualgap.formats.output.Draft;
import io.dualgap.formats.time.Timeline;
import io.dualgap.methods.shard.Batches;
import io.dualgap.network.DemandTable;
import io.dualgap.network.Network;
import io.dualgap.partitioning.SparkShards;
import io.dualgap.route.RoutedTraffic;
import io.dualgap.text.Ids;
import io.dualgap.traffic.graph.Demands;
import io.dualgap.traffic.graph.Graph;
import io.dualgap.traffic.graph.Topology;
import java.io.IOException;
import java.time.Instant;
import java.util.Iterator;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.RowFactory;
import org.apache.spark.sql.SparkSession;

/** A synthetic network with its traffic, and the readings that the traffic causes. */
public final class GeneratedNetwork {
    private static final Instant START = Instant.parse("2024-01-01T00:00:00Z");
    private static final double MAX_UTILISATION = 0.8;
    private static final long PAIRS_A_TASK = 4_000_000;

    private final Network network;
    private final Timeline timeline;
    private final RandomDemand demand;

    public GeneratedNetwork(SparkSession spark, NetworkRecipe recipe) {
        this(Network.of(spark, RandomTopology.of(recipe)), recipe);
    }

    /** The recipe's traffic on a network of as many nodes, in which each link is followed by its reverse. */
    public GeneratedNetwork(Network network, NetworkRecipe recipe) {
        this.network = network;
        this.demand = new RandomDemand(recipe);
        this.timeline = recipe.slots() == 1
                ? Timeline.snapshot()
                : new Timeline(Ids.of(IntStream.range(0, recipe.slots())
                        .mapToObj(slot ->
                                START.plus(RandomDemand.SLOT.multipliedBy(slot)).toString())
                        .toList()));
    }

    public Network network() {
        return network;
    }

    /** Writes the links, loads and totals, and the true matrix in the given format. */
    public void writeTo(Draft draft, Format truthFormat) throws IOException {
        try (RoutedTraffic routed = RoutedTraffic.of(network, timeline, demand)) {
            draft.csv("links", List.of("link", "src", "dst", "weight", "capacity"), links(routed));
            routed.writeTo(draft, Format.CSV);
        }
        draft.table("truth", DemandTable.output(network, timeline, columns()), truthFormat);
    }

    private Iterator<Row> links(RoutedTraffic routed) {
        Topology topology = network.topology();
        Graph graph = topology.graph().orElseThrow();
        return IntStream.range(0, graph.links())
                .mapToObj(link -> RowFactory.create(
                        topology.links().name(link),
                        topology.nodes().name(graph.tails()[link]),
                        topology.nodes().name(graph.heads()[link]),
                        graph.weights()[link],
                        // A link and its reverse are neighbours in the list, and share a line rate.
                        lineRate(Math.max(routed.peak(link), routed.peak(link ^ 1)))))
                .iterator();
    }

    /** The least of 1, 2.5, 4, 10, 25, 40... Gbit/s that carries the peak with room to spare. */
    private static double lineRate(double peak) {
        for (double decade = 1000; ; decade *= 10) {
            for (double step : new double[] {1, 2.5, 4}) {
                if (peak <= MAX_UTILISATION * decade * step) {
                    return decade * step;
                }
            }
        }
    }

    private JavaRDD<Demands> columns() {
        int nodes = network.nodes().size();
        long columns = (long) timeline.slots() * nodes;
        int tasks = (int) Math.max(network.context().defaultParallelism(), columns * nodes / PAIRS_A_TASK);
        RandomDemand source = demand;
        return SparkShards.indices(network.context(), tasks)
                .flatMap(task -> Batches.map(
                        LongStream.range(columns * task / tasks, columns * (task + 1) / tasks)
                                .iterator(),
                        column -> source.demands((int) (column / nodes), (int) (column % nodes))));
    }
}
