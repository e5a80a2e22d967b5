package io.dualgap.assign;

import io.dualgap.Format;
import io.dualgap.InputException;
import io.dualgap.ReadOptions;
import io.dualgap.SolveSettings;
import io.dualgap.driver.FinishedJob;
import io.dualgap.driver.MethodComparison;
import io.dualgap.formats.Input;
import io.dualgap.formats.output.Draft;
import io.dualgap.formats.table.Column;
import io.dualgap.formats.table.Layout;
import io.dualgap.formats.table.Table;
import io.dualgap.methods.dual.PrimalAverage;
import io.dualgap.methods.linalg.Vectors;
import io.dualgap.methods.shard.Packet;
import io.dualgap.methods.shard.Ranges;
import io.dualgap.methods.shard.Resources;
import io.dualgap.partitioning.Shared;
import io.dualgap.partitioning.SparkShards;
import io.dualgap.partitioning.checkpoint.Fingerprint;
import io.dualgap.report.RunFiles;
import io.dualgap.report.RunRecord;
import io.dualgap.text.Ids;
import io.dualgap.text.Quoted;
import io.dualgap.traffic.equilibrium.Bpr;
import io.dualgap.traffic.equilibrium.Origins;
import io.dualgap.traffic.equilibrium.RouteChoice;
import io.dualgap.traffic.equilibrium.Trips;
import io.dualgap.traffic.graph.Graph;
import io.dualgap.traffic.trips.CongestedDistribution;
import io.dualgap.traffic.trips.Distribution;
import io.dualgap.traffic.trips.RoadMethod;
import io.dualgap.traffic.trips.TripEnds;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.function.LongSupplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.sql.SparkSession;
import org.jspecify.annotations.Nullable;

/** Reads each zone's departures and arrivals, and spreads the trips by the entropy model. */
public final class DistributeJob implements FinishedJob {
    private static final Column DEPARTURES = Column.of("ingress", "departures", "productions", "production", "origins");
    private static final Column ARRIVALS = Column.of("egress", "arrivals", "attractions", "attraction", "destinations");
    private static final Column COST = Column.of("cost", "traveltime", "minutes", "distance", "value");
    private static final int ZONES_WORTH_SHARDS = 700;

    private final long startNanos = System.nanoTime();
    private final SparkSession spark;
    private final SolveSettings settings;
    private final Map<String, Object> own = new TreeMap<>();
    private final List<String> warnings = new ArrayList<>();
    private final @Nullable RoadNetwork network;
    private final @Nullable FlowFiles files;
    private final Ids nodes;
    private final TripEnds ends;
    private final Outcome outcome;

    /** What the user asked for. It has costs or roads. */
    public record Request(
            String totals,
            @Nullable String costs,
            @Nullable RoadInput roads,
            double gamma,
            boolean congested,
            ReadOptions options) {
        public Request {
            InputException.require((costs == null) != (roads == null), "give either --costs or --links");
            InputException.require(gamma > 0 && Double.isFinite(gamma), "--gamma must be above 0");
            InputException.require(!congested || roads != null, "--congested needs --links");
        }
    }

    /** {@code flows} is empty without congestion. */
    private record Outcome(JavaRDD<Trips[]> costs, PrimalAverage potentials, double[] flows, RunRecord run) {}

    /** The costs stay cached until {@code kept} is closed. */
    public DistributeJob(SparkSession spark, Request request, SolveSettings settings, Resources kept) {
        RoadMethod.contenders(settings, request.congested ? RoadMethod.Kind.CONGESTED : RoadMethod.Kind.DISTRIBUTION);
        JavaSparkContext context = JavaSparkContext.fromSparkContext(spark.sparkContext());
        RoadInput roads = request.roads;
        this.spark = spark;
        this.settings = settings;
        this.network = roads == null ? null : new RoadNetwork(spark, roads, false);
        this.files = roads == null || network == null ? null : new FlowFiles(spark, network, roads);
        this.nodes = network == null ? new Ids() : network.topology.nodes();
        this.ends = ends(
                Input.table(
                        spark, request.totals, Layout.requiring(Column.NODE, DEPARTURES, ARRIVALS), request.options),
                request.gamma);
        warnings.addAll(network == null ? List.of() : network.warnings);
        own.putAll(roads == null ? Map.of() : roads.describe());
        own.putAll(Map.of("gamma", request.gamma, "congested", request.congested));
        int[] senders = IntStream.range(0, nodes.size())
                .filter(node -> ends.departures()[node] > 0)
                .toArray();
        int shards = settings.partitions()
                .orElse(
                        senders.length >= ZONES_WORTH_SHARDS
                                ? context.defaultParallelism()
                                : network == null ? 1 : network.usefulShards(context, 1));
        if (network == null) {
            Table table =
                    Input.table(spark, Objects.requireNonNull(request.costs), Layout.pairs(COST), request.options);
            this.outcome =
                    fixed(PairTables.costs(table, COST, Shared.of(context, nodes), ends, shards, kept), request.totals);
        } else {
            SparkShards<Origins> origins = kept.keep(skims(context, network, senders, shards));
            this.outcome = request.congested
                    ? congested(origins, network, request.totals)
                    : fixed(origins.view(Origins::trips), request.totals);
        }
    }

    /** Arrivals are scaled to the departures' sum. */
    private TripEnds ends(Table table, double gamma) {
        Map<Integer, double[]> read = new HashMap<>();
        table.forEachPart(cursor -> {
            int[] columns = Stream.of(Column.NODE, DEPARTURES, ARRIVALS)
                    .mapToInt(cursor::find)
                    .toArray();
            while (cursor.next()) {
                int node = network == null ? nodes.add(cursor.id(columns[0])) : cursor.id(columns[0], nodes, "node");
                if (read.put(node, new double[] {cursor.nonNegative(columns[1]), cursor.nonNegative(columns[2])})
                        != null) {
                    throw cursor.error("node " + Quoted.text(nodes.name(node)) + " is listed twice");
                }
            }
        });
        double[] departures = Vectors.of(nodes.size(), node -> read.getOrDefault(node, new double[2])[0]);
        double[] arrivals = Vectors.of(nodes.size(), node -> read.getOrDefault(node, new double[2])[1]);
        double ratio = Vectors.sum(departures) / Vectors.sum(arrivals);
        InputException.require(
                ratio > 0 && Double.isFinite(ratio), table.name() + ": there must be both departures and arrivals");
        if (Math.abs(ratio - 1) > 1e-9) {
            warnings.add(String.format(
                    Locale.ROOT, "the arrivals were multiplied by %.6g to match the departures' sum", ratio));
        }
        return new TripEnds(departures, Vectors.times(ratio, arrivals), gamma);
    }

    private SparkShards<Origins> skims(JavaSparkContext context, RoadNetwork roads, int[] senders, int shards) {
        int[] receivers = IntStream.range(0, nodes.size())
                .filter(node -> ends.arrivals()[node] > 0)
                .toArray();
        Ranges ranges = Ranges.even(senders.length, shards);
        Shared<Graph> graph = Shared.of(context, roads.graph);
        RouteChoice choice = roads.choice(new double[0], 1);
        double[] base = roads.costs.base();
        return SparkShards.cache(SparkShards.indices(context, ranges.count()).map(index -> {
            Trips[] costs = Origins.reaching(
                    graph.get(),
                    choice,
                    base,
                    Arrays.stream(senders, ranges.start(index), ranges.end(index)),
                    receivers);
            return new Origins(index, graph.get(), costs, costs);
        }));
    }

    /** Refuses a zone whose trips have nowhere to go. */
    private MethodComparison.Identity checked(SparkShards<Trips[]> costs, String totals) {
        int count = nodes.size();
        double[] choices = costs.sum(new double[0], (all, none) -> {
            double[] found = new double[count];
            Arrays.stream(all).forEach(trips -> found[trips.origin()] = trips.destinations().length);
            return found;
        });
        IntStream.range(0, count)
                .filter(node -> ends.departures()[node] > 0 && choices[node] == 0)
                .findFirst()
                .ifPresent(node -> {
                    throw new InputException(totals + ": node " + Quoted.text(nodes.name(node))
                            + " has departures, but no cost or route to any node with arrivals");
                });
        LongSupplier input = () -> (network == null ? new Fingerprint().addNames(nodes.names()) : network.fingerprint())
                .addNumbers(ends.departures())
                .addNumbers(ends.arrivals())
                .add(PairTables.fingerprint(costs.rdd()))
                .value();
        return new MethodComparison.Identity("distribute", own, input, startNanos);
    }

    private Outcome fixed(SparkShards<Trips[]> costs, String totals) {
        TripEnds model = ends;
        List<String> names = new ArrayList<>(nodes.names());
        MethodComparison.Won<PrimalAverage> solved = RoadPosing.solve(
                checked(costs, totals),
                costs,
                RoadMethod.Kind.DISTRIBUTION,
                (all, saved, meter) ->
                        new Distribution(all, model, names, saved.orElse(model.firstPotentials()), meter),
                settings);
        return new Outcome(costs.rdd(), solved.answer(), new double[0], solved.run());
    }

    private Outcome congested(SparkShards<Origins> origins, RoadNetwork roads, String totals) {
        TripEnds model = ends;
        Bpr bpr = roads.costs;
        List<String> names = new ArrayList<>(nodes.names());
        MethodComparison.Won<PrimalAverage> solved = RoadPosing.solve(
                checked(origins.view(Origins::trips), totals),
                origins,
                RoadMethod.Kind.CONGESTED,
                (all, saved, meter) -> new CongestedDistribution(
                        all, bpr, model, names, saved.orElse(Packet.of(bpr.base(), model.firstPotentials())), meter),
                settings);
        Packet point = new Packet(solved.answer().points()[0]);
        double[] prices = point.take(roads.open.length);
        return new Outcome(
                origins.rdd().map(shard -> shard.skims(RouteChoice.CHEAPEST, prices)),
                PrimalAverage.at(point.take(nodes.size())),
                point.takeRest(),
                solved.run());
    }

    @Override
    public RunRecord record() {
        return outcome.run.withWarnings(warnings).withFigure("trips", Vectors.sum(ends.departures()));
    }

    @Override
    public void writeTo(Draft draft, Format format, RunRecord record) throws IOException {
        TripEnds model = ends;
        Shared<PrimalAverage> potentials =
                Shared.of(JavaSparkContext.fromSparkContext(spark.sparkContext()), outcome.potentials);
        JavaRDD<Trips[]> trips = outcome.costs.map(all -> Arrays.stream(all)
                .map(costs -> costs.with(Vectors.combination(
                        potentials.get().weights(),
                        Arrays.stream(potentials.get().points())
                                .map(y -> model.respond(costs, y).values())
                                .toArray(double[][]::new))))
                .toArray(Trips[]::new));
        draft.table("matrix", PairTables.table(spark, nodes, "demand", trips), format);
        double[] flows = outcome.flows;
        RunFiles.write(
                draft,
                record,
                files == null || network == null || flows.length == 0
                        ? List.of()
                        : files.write(draft, format, flows, network.costs.at(flows), Map.of()));
    }
}
