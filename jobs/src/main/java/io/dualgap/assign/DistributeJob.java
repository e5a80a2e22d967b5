package io.dualgap.assign;

import io.dualgap.InputException;
import io.dualgap.ReadOptions;
import io.dualgap.SolveSettings;
import io.dualgap.assign.input.Source;
import io.dualgap.driver.FinishedJob;
import io.dualgap.driver.MethodComparison;
import io.dualgap.formats.output.DriverTable;
import io.dualgap.formats.output.OutputTable;
import io.dualgap.formats.table.Column;
import io.dualgap.formats.table.Layout;
import io.dualgap.formats.table.Table;
import io.dualgap.methods.dual.PrimalAverage;
import io.dualgap.methods.linalg.Vectors;
import io.dualgap.methods.shard.Ranges;
import io.dualgap.methods.shard.Resources;
import io.dualgap.methods.shard.ShardedProblem;
import io.dualgap.partitioning.Shared;
import io.dualgap.partitioning.SparkShards;
import io.dualgap.partitioning.checkpoint.Fingerprint;
import io.dualgap.report.RunRecord;
import io.dualgap.text.Ids;
import io.dualgap.traffic.equilibrium.Bpr;
import io.dualgap.traffic.equilibrium.Origins;
import io.dualgap.traffic.equilibrium.RouteChoice;
import io.dualgap.traffic.equilibrium.Trips;
import io.dualgap.traffic.graph.Graph;
import io.dualgap.traffic.trips.CongestedDistribution;
import io.dualgap.traffic.trips.Distribution;
import io.dualgap.traffic.trips.RoadMethods;
import io.dualgap.traffic.trips.TripEnds;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.LongSupplier;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.sql.SparkSession;

/**
 * Reads each zone's departures and arrivals, and spreads the trips by the entropy model. The costs stay cached until
 * {@code kept} is closed.
 */
public record DistributeJob(SparkSession spark, Request request, SolveSettings settings, Resources kept) {
    private static final Column COST = Column.of("cost", "traveltime", "minutes", "distance", "value");
    private static final int ZONES_WORTH_SHARDS = 700;

    /** What the user asked for, beside the costs or the roads. */
    public record Request(Source totals, double gamma, boolean congested, boolean hardCapacities, ReadOptions options) {
        public Request {
            InputException.require(gamma > 0 && Double.isFinite(gamma), "--gamma must be above 0");
        }
    }

    /** The matrix, and the flows if the roads were congested. */
    public record Result(OutputTable matrix, Optional<DriverTable> flows, FinishedJob finished) {}

    /** Takes the costs from a table. */
    public Result atCosts(Source source) {
        MethodComparison comparison = begin();
        Ids nodes = new Ids();
        Zones zones = Zones.read(spark, request, nodes, (row, column) -> nodes.add(row.id(column)));
        Table table = source.open(spark, Layout.pairs(COST), request.options);
        SparkShards<Trips[]> costs =
                PairTables.costs(table, COST, Shared.of(context(), nodes), zones.ends(), shardCount(zones, 1), kept);
        Supplier<Fingerprint> places = () -> new Fingerprint().addNames(nodes.names());
        return atFixedCosts(open(comparison, Map.of(), zones, costs, places), zones, costs, table.checkNotedUnit(COST));
    }

    /** Takes the costs from the cheapest routes: on empty roads, or if congested at the trips' own equilibrium. */
    public Result onRoads(RoadInput roads) {
        MethodComparison chosen = begin();
        RoadNetwork network = new RoadNetwork(spark, roads, request.hardCapacities);
        Ids nodes = network.zones;
        Zones zones = Zones.read(spark, request, nodes, (row, column) -> row.id(column, nodes, "node"));
        SparkShards<Origins> origins = kept.keep(skims(network, zones));
        SparkShards<Trips[]> costs = origins.view(Origins::trips);
        MethodComparison comparison = open(chosen, roads.describe(), zones, costs, network::fingerprint);
        return request.congested
                ? atEquilibrium(comparison, zones, origins, network)
                : atFixedCosts(comparison, zones, costs, network.warnings);
    }

    private JavaSparkContext context() {
        return JavaSparkContext.fromSparkContext(spark.sparkContext());
    }

    private MethodComparison begin() {
        return RoadSolve.begin(
                "distribute", settings, request.congested ? RoadMethods.CONGESTED : RoadMethods.DISTRIBUTION);
    }

    private int shardCount(Zones zones, int forFewZones) {
        return settings.partitions()
                .orElse(zones.senders().length >= ZONES_WORTH_SHARDS ? context().defaultParallelism() : forFewZones);
    }

    private SparkShards<Origins> skims(RoadNetwork roads, Zones zones) {
        int[] senders = zones.senders();
        int[] receivers = zones.receivers();
        Ranges ranges = Ranges.even(senders.length, shardCount(zones, roads.usefulShards(context(), 1)));
        Shared<Graph> graph = Shared.of(context(), roads.graph);
        RouteChoice choice = roads.choice(new double[0], 1);
        double[] base = roads.costs.base();
        return SparkShards.cache(SparkShards.indices(context(), ranges.count()).map(index -> {
            IntStream own = Arrays.stream(senders, ranges.start(index), ranges.end(index));
            Trips[] costs = Origins.reaching(graph.get(), choice, base, own, receivers);
            return new Origins(index, graph.get(), costs, costs);
        }));
    }

    private MethodComparison open(
            MethodComparison comparison,
            Map<String, Object> described,
            Zones zones,
            SparkShards<Trips[]> costs,
            Supplier<Fingerprint> places) {
        zones.checkReach(costs, request.totals.name());
        Map<String, Object> own = new TreeMap<>(described);
        own.putAll(Map.of("gamma", request.gamma, "congested", request.congested));
        if (request.congested) {
            own.put("model", request.hardCapacities ? "stable-dynamics" : "beckmann");
        }
        LongSupplier input = () -> places.get()
                .addNumbers(zones.ends().departures())
                .addNumbers(zones.ends().arrivals())
                .add(PairTables.fingerprint(costs.rdd()))
                .value();
        return comparison.open(context(), own, input);
    }

    private Result atFixedCosts(
            MethodComparison comparison, Zones zones, SparkShards<Trips[]> costs, List<String> warnings) {
        TripEnds ends = zones.ends();
        List<String> names = new ArrayList<>(zones.nodes().names());
        ShardedProblem<Trips[], Distribution> problem = new ShardedProblem<>(
                RoadMethods.DISTRIBUTION,
                (all, saved, meter) -> new Distribution(all, ends, names, saved.orElse(ends.firstPotentials()), meter));
        MethodComparison.Won<PrimalAverage> won = RoadSolve.compare(comparison, costs, problem);
        OutputTable matrix = matrix(zones, costs.rdd(), won.answer());
        FinishedJob finished = FinishedJob.of(annotated(won.run(), zones, warnings), (draft, format) -> {
            draft.table("matrix", matrix, format);
            return List.of();
        });
        return new Result(matrix, Optional.empty(), finished);
    }

    private Result atEquilibrium(
            MethodComparison comparison, Zones zones, SparkShards<Origins> origins, RoadNetwork roads) {
        TripEnds ends = zones.ends();
        Bpr bpr = roads.costs;
        CongestedDistribution.Roads links =
                new CongestedDistribution.Roads(bpr, request.hardCapacities, roads.openNames());
        List<String> names = new ArrayList<>(zones.nodes().names());
        ShardedProblem<Origins, CongestedDistribution> problem = new ShardedProblem<>(
                RoadMethods.CONGESTED,
                (all, saved, meter) -> new CongestedDistribution(
                        all,
                        links,
                        ends,
                        names,
                        saved.orElse(Vectors.concat(bpr.base(), ends.firstPotentials())),
                        meter));
        MethodComparison.Won<PrimalAverage> won = RoadSolve.compare(comparison, origins, problem);
        CongestedDistribution.Point point =
                CongestedDistribution.Point.of(won.answer().points()[0], bpr, ends);
        double[] prices = point.prices();
        PrimalAverage potentials = PrimalAverage.at(point.potentials());
        double[] flows = point.flows();
        JavaRDD<Trips[]> costs = origins.rdd().map(shard -> shard.skims(RouteChoice.CHEAPEST, prices));
        OutputTable matrix = matrix(zones, costs, potentials);
        FlowFiles files = new FlowFiles(spark, roads);
        double[] times = request.hardCapacities ? prices : bpr.at(flows);
        Map<String, double[]> delays =
                request.hardCapacities ? Map.of("delay", Vectors.minus(prices, bpr.base())) : Map.of();
        FinishedJob finished = FinishedJob.of(annotated(won.run(), zones, roads.warnings), (draft, format) -> {
            draft.table("matrix", matrix, format);
            return files.write(draft, format, flows, times, delays);
        });
        return new Result(matrix, Optional.of(files.table(flows, times, delays)), finished);
    }

    private static RunRecord annotated(RunRecord run, Zones zones, List<String> warnings) {
        return run.withWarnings(zones.warnings())
                .withWarnings(warnings)
                .withFigure("trips", Vectors.sum(zones.ends().departures()));
    }

    private OutputTable matrix(Zones zones, JavaRDD<Trips[]> costs, PrimalAverage average) {
        TripEnds ends = zones.ends();
        Shared<PrimalAverage> potentials = Shared.of(context(), average);
        JavaRDD<Trips[]> trips = costs.map(all -> Arrays.stream(all)
                .map(own -> own.with(Vectors.combination(
                        potentials.get().weights(),
                        Arrays.stream(potentials.get().points())
                                .map(y -> ends.respond(own, y).values())
                                .toArray(double[][]::new))))
                .toArray(Trips[]::new));
        return PairTables.table(spark, zones.nodes(), "demand", trips);
    }
}
