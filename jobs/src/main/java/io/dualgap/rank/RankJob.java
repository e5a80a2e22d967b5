package io.dualgap.rank;

import io.dualgap.Format;
import io.dualgap.InputException;
import io.dualgap.ReadOptions;
import io.dualgap.SolveSettings;
import io.dualgap.driver.FinishedJob;
import io.dualgap.driver.MethodComparison;
import io.dualgap.driver.ShardedSolve;
import io.dualgap.formats.Input;
import io.dualgap.formats.edgelist.NodeIds;
import io.dualgap.formats.output.Draft;
import io.dualgap.formats.output.DriverTable;
import io.dualgap.formats.output.OutputTable;
import io.dualgap.formats.table.Column;
import io.dualgap.formats.table.Layout;
import io.dualgap.methods.Iterate;
import io.dualgap.methods.Meter;
import io.dualgap.methods.Trait;
import io.dualgap.methods.catalogue.Listing;
import io.dualgap.methods.catalogue.Methods;
import io.dualgap.methods.linalg.Vectors;
import io.dualgap.methods.pagerank.Edges;
import io.dualgap.methods.pagerank.PageRank;
import io.dualgap.methods.shard.Shards;
import io.dualgap.partitioning.MemoryNeed;
import io.dualgap.partitioning.SortedShuffle;
import io.dualgap.partitioning.checkpoint.Fingerprint;
import io.dualgap.report.Axis;
import io.dualgap.report.Chart;
import io.dualgap.report.Html;
import io.dualgap.report.RunFiles;
import io.dualgap.report.RunRecord;
import io.dualgap.report.Section;
import io.dualgap.text.Ids;
import io.dualgap.text.Quoted;
import java.io.IOException;
import java.util.Arrays;
import java.util.EnumSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.LongSupplier;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.sql.RowFactory;
import org.apache.spark.sql.SparkSession;
import org.jspecify.annotations.Nullable;

/** Reads a graph, and ranks its nodes. */
public final class RankJob implements FinishedJob {
    /** What PageRank offers a method. */
    public static final Set<Trait> TRAITS = Set.of(
            Trait.RANKING,
            Trait.ONE_TASK,
            Trait.EVEN_JUMPS,
            Trait.COORDINATES,
            Trait.DUAL_COORDINATES,
            Trait.SPARSE_QUADRATIC,
            Trait.ORTHANT);

    private static final Column NODE = Column.of("node", "id", "name", "page", "vertex");
    private static final Column WEIGHT = Column.of("weight", "value", "probability", "rank");
    private static final int VECTORS_IN_TASK = 4;
    private static final int VECTORS_ON_DRIVER = 25;
    private static final int TOP = 15;

    /** With fewer, sending the ranks to local tasks and back costs more than the passes that they would share. */
    private static final long EDGES_FOR_NODE = 30;

    private final SparkSession spark;
    private final NodeIds nodes;
    private final double[] ranks;
    private final RunRecord run;

    /**
     * What the user asked for.
     *
     * @param personalisation a table {@code node,weight} of where the surfer jumps to, or null for anywhere
     */
    public record Request(String edges, @Nullable String personalisation, double damping, ReadOptions options) {}

    private record Posing(double damping, double[] teleport, boolean alone)
            implements ShardedSolve.Posing<Edges, PageRank, double[]> {
        @Override
        public PageRank pose(Shards<Edges> shards, Optional<double[]> saved, Meter meter) {
            return new PageRank(shards, damping, teleport, saved, meter);
        }

        @Override
        public double[] answer(PageRank problem, Iterate best) {
            return best.point();
        }

        @Override
        public boolean inOneTask(Listing method) {
            return alone || method.needsOneTask();
        }
    }

    public RankJob(SparkSession spark, Request request, SolveSettings settings) {
        long startNanos = System.nanoTime();
        InputException.require(
                request.damping >= 0 && request.damping < 1,
                "--damping must be at least 0 and below 1, not " + request.damping);
        Set<Trait> traits = EnumSet.copyOf(TRAITS);
        traits.removeIf(trait -> trait == Trait.EVEN_JUMPS && request.personalisation != null);
        List<SolveSettings> contenders = Methods.each(settings).stream()
                .map(each -> each.method(
                        Methods.choose(each.method().equals(SolveSettings.AUTO) ? "anderson" : each.method(), traits)
                                .name()))
                .toList();
        JavaSparkContext context = JavaSparkContext.fromSparkContext(spark.sparkContext());
        this.spark = spark;
        try (EdgeList graph = EdgeList.read(spark, request.edges, request.options, settings.partitions())) {
            double vector = (double) Double.BYTES * graph.nodes().size();
            new MemoryNeed(
                            8.0 * graph.edges(),
                            graph.shards().count(),
                            VECTORS_IN_TASK * vector,
                            VECTORS_ON_DRIVER * vector)
                    .check(context, "these " + graph.nodes().size() + " nodes");
            double[] teleport = teleport(spark, request, graph.nodes());
            LongSupplier input = () -> new Fingerprint()
                    .add(graph.fingerprint())
                    .addNumbers(teleport)
                    .value();
            MethodComparison contest = MethodComparison.open(
                    context,
                    new MethodComparison.Identity("rank", Map.of("damping", request.damping), input, startNanos),
                    settings);
            boolean alone = context.isLocal()
                    && settings.partitions().isEmpty()
                    && settings.checkpoint().isEmpty()
                    && graph.edges() < EDGES_FOR_NODE * graph.nodes().size();
            MethodComparison.Won<double[]> solved = new ShardedSolve<>(graph.shards(), contest)
                    .run(contenders, new Posing(request.damping, teleport, alone));
            this.nodes = graph.nodes();
            this.ranks = solved.answer();
            this.run = solved.run()
                    .withWarnings(graph.warnings())
                    .withFigure("certificate", "l1_error")
                    .withFigure("nodes", nodes.size())
                    .withFigure("edges", graph.edges());
        }
    }

    private static double[] teleport(SparkSession spark, Request request, NodeIds nodes) {
        if (request.personalisation == null) {
            return Vectors.filled(nodes.size(), 1.0 / nodes.size());
        }
        double[] weights = new double[nodes.size()];
        Input.table(spark, request.personalisation, Layout.requiring(NODE, WEIGHT), request.options)
                .forEachPart(cursor -> {
                    int node = cursor.find(NODE);
                    int weight = cursor.find(WEIGHT);
                    while (cursor.next()) {
                        int number = nodes.find(cursor.id(node));
                        if (number == Ids.ABSENT) {
                            throw cursor.error("node " + Quoted.text(cursor.id(node)) + " is on no edge");
                        }
                        weights[number] += cursor.nonNegative(weight);
                    }
                });
        InputException.require(Vectors.sum(weights) > 0, request.personalisation + ": no node has any weight");
        return Vectors.times(1 / Vectors.sum(weights), weights);
    }

    @Override
    public RunRecord record() {
        return run;
    }

    /** The highest rank comes first, as far as its first seven digits tell. */
    @Override
    public void writeTo(Draft draft, Format format, RunRecord record) throws IOException {
        double[] values = ranks;
        NodeIds names = nodes;
        int[] order = IntStream.range(0, values.length)
                .mapToLong(
                        node -> SortedShuffle.key(Integer.MAX_VALUE - Float.floatToIntBits((float) values[node]), node))
                .sorted()
                .mapToInt(SortedShuffle::minor)
                .toArray();
        DriverTable table = new DriverTable(
                spark,
                OutputTable.schema("node", "rank#"),
                order.length,
                k -> RowFactory.create(names.name(order[k]), values[order[k]]));
        table.writeTo(draft, "ranks", format);
        double[] places = DoubleStream.iterate(1, place -> place <= order.length, place -> Math.ceil(1.05 * place))
                .toArray();
        Chart chart = new Chart(Axis.log("place"), Axis.log("rank"))
                .line(
                        "ranks",
                        places,
                        Arrays.stream(places)
                                .map(place -> values[order[(int) place - 1]])
                                .toArray());
        RunFiles.write(
                draft,
                record,
                List.of(
                        new Section(
                                "Top nodes",
                                "All ranks sum to 1.",
                                Html.table(
                                        List.of("node", "rank"),
                                        IntStream.range(0, Math.min(TOP, order.length))
                                                .mapToObj(table.row()::apply)
                                                .toList())),
                        new Section("Rank by place", "A straight line is a power law.", chart.toHtml())));
    }
}
