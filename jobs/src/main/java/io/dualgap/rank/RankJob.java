package io.dualgap.rank;

import io.dualgap.Format;
import io.dualgap.InputException;
import io.dualgap.ReadOptions;
import io.dualgap.SolveSettings;
import io.dualgap.driver.FinishedJob;
import io.dualgap.driver.JobMethods;
import io.dualgap.driver.MethodComparison;
import io.dualgap.driver.ShardedSolve;
import io.dualgap.formats.Input;
import io.dualgap.formats.edgelist.NodeIds;
import io.dualgap.formats.output.Draft;
import io.dualgap.formats.output.DriverTable;
import io.dualgap.formats.output.OutputTable;
import io.dualgap.formats.table.Column;
import io.dualgap.formats.table.Layout;
import io.dualgap.methods.Profile;
import io.dualgap.methods.Trait;
import io.dualgap.methods.linalg.Vectors;
import io.dualgap.methods.pagerank.Edges;
import io.dualgap.methods.pagerank.PageRank;
import io.dualgap.methods.shard.ShardedProblem;
import io.dualgap.partitioning.MemoryNeed;
import io.dualgap.partitioning.SortedShuffle;
import io.dualgap.partitioning.checkpoint.Fingerprint;
import io.dualgap.report.Axis;
import io.dualgap.report.Chart;
import io.dualgap.report.Html;
import io.dualgap.report.RunRecord;
import io.dualgap.report.Section;
import io.dualgap.text.Ids;
import io.dualgap.text.Quoted;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.LongSupplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.RowFactory;
import org.apache.spark.sql.SparkSession;

/**
 * Reads a graph, and ranks its nodes.
 *
 * @param personalisation a table {@code node,weight} of where the surfer jumps to, if not anywhere
 */
public record RankJob(String edges, Optional<String> personalisation, double damping, ReadOptions options) {
    /** What PageRank offers a method, where the surfer may jump anywhere. */
    public static final Profile<PageRank> OFFERS = Profile.of(
            PageRank.class,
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

    public FinishedJob rank(SparkSession spark, SolveSettings settings) {
        InputException.require(damping >= 0 && damping < 1, "--damping must be at least 0 and below 1, not " + damping);
        Profile<PageRank> profile = OFFERS.with(Trait.EVEN_JUMPS, personalisation.isEmpty());
        MethodComparison comparison = MethodComparison.of("rank", settings)
                .choosing(name -> JobMethods.checked(name.equals(SolveSettings.AUTO) ? "anderson" : name, profile));
        JavaSparkContext context = JavaSparkContext.fromSparkContext(spark.sparkContext());

        try (EdgeList graph = EdgeList.read(spark, edges, options, settings.partitions())) {
            NodeIds nodes = graph.nodes();
            double vector = (double) Double.BYTES * nodes.size();
            new MemoryNeed(
                            8.0 * graph.edges(),
                            graph.shards().count(),
                            VECTORS_IN_TASK * vector,
                            VECTORS_ON_DRIVER * vector)
                    .check(context, "these " + nodes.size() + " nodes");
            double follow = damping;
            double[] teleport = personalisation
                    .map(path -> readTeleport(spark, path, nodes))
                    .orElseGet(() -> Vectors.filled(nodes.size(), 1.0 / nodes.size()));
            LongSupplier input = () -> new Fingerprint()
                    .add(graph.fingerprint())
                    .addNumbers(teleport)
                    .value();
            boolean alone = ShardedSolve.isBetterAlone(context, settings, graph.edges(), nodes.size());
            ShardedProblem<Edges, PageRank> problem = new ShardedProblem<>(
                    profile, (shards, saved, meter) -> new PageRank(shards, follow, teleport, saved, meter));
            MethodComparison.Won<double[]> won = new ShardedSolve<>(problem, (posed, best) -> best.point())
                    .compare(comparison.open(context, Map.of("damping", damping), input), graph.shards(), alone);
            RunRecord run = won.run()
                    .withWarnings(graph.warnings())
                    .withFigure("certificate", "l1_error")
                    .withFigure("nodes", nodes.size())
                    .withFigure("edges", graph.edges());
            return FinishedJob.of(run, (draft, format) -> writeRanks(spark, nodes, won.answer(), draft, format));
        }
    }

    private double[] readTeleport(SparkSession spark, String path, NodeIds nodes) {
        double[] weights = new double[nodes.size()];
        Input.table(spark, path, Layout.requiring(NODE, WEIGHT), options).forEachPart(cursor -> {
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
        InputException.require(Vectors.sum(weights) > 0, path + ": no node has any weight");
        return Vectors.times(1 / Vectors.sum(weights), weights);
    }

    /** The highest rank comes first, as far as its first seven digits tell. Returns the report's sections. */
    private static List<Section> writeRanks(
            SparkSession spark, NodeIds names, double[] values, Draft draft, Format format) throws IOException {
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
        List<Double> places = Stream.iterate(1.0, place -> place <= order.length, place -> Math.ceil(1.05 * place))
                .toList();
        Chart chart = new Chart(Axis.log("place"), Axis.log("rank"))
                .line("ranks", places, place -> place, place -> values[order[place.intValue() - 1]]);
        List<Row> top = IntStream.range(0, Math.min(TOP, order.length))
                .mapToObj(table.row()::apply)
                .toList();
        return List.of(
                new Section("Top nodes", "All ranks sum to 1.", Html.table(List.of("node", "rank"), top)),
                new Section("Rank by place", "A straight line is a power law.", chart.toHtml()));
    }
}
