package io.dualgap.assign;

import io.dualgap.Format;
import io.dualgap.InputException;
import io.dualgap.SolveSettings;
import io.dualgap.driver.FinishedJob;
import io.dualgap.driver.MethodComparison;
import io.dualgap.formats.Input;
import io.dualgap.formats.output.Draft;
import io.dualgap.formats.table.Layout;
import io.dualgap.formats.table.Table;
import io.dualgap.methods.dual.PrimalAverage;
import io.dualgap.methods.linalg.Vectors;
import io.dualgap.methods.shard.Packet;
import io.dualgap.methods.shard.Resources;
import io.dualgap.partitioning.MemoryNeed;
import io.dualgap.partitioning.SparkShards;
import io.dualgap.report.RunFiles;
import io.dualgap.report.RunRecord;
import io.dualgap.text.Choices;
import io.dualgap.traffic.equilibrium.Assignment;
import io.dualgap.traffic.equilibrium.Bpr;
import io.dualgap.traffic.equilibrium.Origins;
import io.dualgap.traffic.equilibrium.RouteChoice;
import io.dualgap.traffic.equilibrium.StableDynamics;
import io.dualgap.traffic.equilibrium.Trips;
import io.dualgap.traffic.trips.RoadMethod;
import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.LongSupplier;
import java.util.stream.IntStream;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.sql.SparkSession;
import org.jspecify.annotations.Nullable;

/** Reads roads and trips, and finds the link flows at equilibrium. */
public final class AssignJob implements FinishedJob {
    private final SparkSession spark;
    private final Request request;
    private final RoadNetwork network;
    private final FlowFiles files;
    private final RouteChoice choice;
    private final SparkShards<Origins> origins;
    private final double[] flows;

    /** The tolls of the system optimum, the delays of stable dynamics, or zeros. */
    private final double[] surcharges;

    private final RunRecord run;

    /** How travellers choose. */
    public enum Model {
        BECKMANN(RoadMethod.Kind.EQUILIBRIUM),
        SYSTEM_OPTIMUM(RoadMethod.Kind.EQUILIBRIUM),
        LOGIT(RoadMethod.Kind.LOGIT),
        STABLE_DYNAMICS(RoadMethod.Kind.CAPACITIES);

        private final RoadMethod.Kind kind;

        Model(RoadMethod.Kind kind) {
            this.kind = kind;
        }
    }

    /**
     * What the user asked for.
     *
     * @param gammas by level
     * @param maxLinks in a logit route, or null for the default
     */
    public record Request(
            RoadInput roads,
            String matrix,
            Model model,
            double[] gammas,
            @Nullable Integer maxLinks,
            boolean skims) {
        public Request {
            InputException.require(
                    (model == Model.LOGIT) == (gammas.length > 0), "--gamma and --model logit go together");
            InputException.require(
                    Arrays.stream(gammas).allMatch(gamma -> gamma > 0 && Double.isFinite(gamma)),
                    "--gamma must be above 0");
            InputException.require(
                    maxLinks == null || (model == Model.LOGIT && maxLinks > 0),
                    "--max-links must be above 0, and applies to --model logit");
        }
    }

    /** The trips stay cached until {@code kept} is closed. */
    public AssignJob(SparkSession spark, Request request, SolveSettings settings, Resources kept) {
        long startNanos = System.nanoTime();
        JavaSparkContext context = JavaSparkContext.fromSparkContext(spark.sparkContext());
        Model model = request.model;
        RoadMethod.contenders(settings, model.kind);
        this.spark = spark;
        this.request = request;
        this.network = new RoadNetwork(spark, request.roads, model == Model.STABLE_DYNAMICS);
        this.files = new FlowFiles(spark, network, request.roads);
        int nodes = network.graph.nodes();
        int links = network.graph.links();
        int longest = model != Model.LOGIT
                ? 1
                : request.maxLinks != null ? request.maxLinks : (int) Math.min(nodes - 1, 10 + 3 * Math.sqrt(nodes));
        int shards = settings.partitions().orElse(network.usefulShards(context, longest));
        new MemoryNeed(0, shards, (double) Double.BYTES * nodes * longest * request.gammas.length, 0)
                .check(context, "routes of " + longest + " links");
        RouteChoice routes = network.choice(request.gammas, longest);
        this.choice = routes;
        Table trips = Input.table(spark, request.matrix, Layout.DEMANDS, request.roads.options());
        this.origins = PairTables.demands(trips, network, routes, shards, kept);

        Map<String, Object> own = request.roads.describe();
        own.put("model", Choices.label(model));
        own.putAll(
                model == Model.LOGIT
                        ? Map.of("gamma", Arrays.stream(request.gammas).boxed().toList(), "max_links", longest)
                        : Map.of());
        Bpr costs = model == Model.SYSTEM_OPTIMUM ? network.costs.marginal() : network.costs;
        List<String> names = model == Model.STABLE_DYNAMICS ? network.openNames() : List.of();
        RoadPosing.Maker<Origins> maker = (all, saved, meter) -> {
            Assignment assignment = new Assignment(all, costs, routes, saved.orElse(new double[links]), meter);
            return model == Model.STABLE_DYNAMICS ? new StableDynamics(assignment, names) : assignment;
        };
        LongSupplier input = () -> network.fingerprint()
                .add(PairTables.fingerprint(origins.rdd().map(Origins::trips)))
                .value();
        MethodComparison.Won<PrimalAverage> solved = RoadPosing.solve(
                new MethodComparison.Identity("assign", own, input, startNanos), origins, model.kind, maker, settings);
        Packet point = new Packet(solved.answer().points()[0]);
        this.flows = point.take(links);
        this.surcharges = model == Model.STABLE_DYNAMICS
                ? point.takeRest()
                : Vectors.minus(costs.at(flows), network.costs.at(flows));
        this.run = solved.run()
                .withWarnings(network.warnings)
                .withWarnings(trips.checkDeclared("TOTAL OD FLOW", this::totalTrips))
                .withFigure("total_cost", Vectors.dot(flows, travelCosts()))
                .withFigure("nodes", nodes)
                .withFigure("links", network.all.links());
    }

    private double totalTrips() {
        return origins.sum(new double[0], (shard, none) -> new double[] {shard.totalTrips()})[0];
    }

    /** A queue is part of the journey, and a toll is not. */
    private double[] travelCosts() {
        return Vectors.plus(network.costs.at(flows), request.model == Model.STABLE_DYNAMICS ? 1 : 0, surcharges);
    }

    @Override
    public RunRecord record() {
        return run;
    }

    @Override
    public void writeTo(Draft draft, Format format, RunRecord record) throws IOException {
        Map<String, double[]> more = switch (request.model) {
            case SYSTEM_OPTIMUM -> Map.of("toll", surcharges);
            case STABLE_DYNAMICS -> Map.of("delay", surcharges);
            default -> Map.of();
        };
        if (request.skims) {
            draft.table("skims", PairTables.table(spark, network.topology.nodes(), "cost", skims()), format);
        }
        RunFiles.write(draft, record, files.write(draft, format, flows, travelCosts(), more));
    }

    /** From every origin to every zone: each node at which some trip starts or ends. */
    private JavaRDD<Trips[]> skims() {
        int nodes = network.graph.nodes();
        double[] used = origins.sum(new double[0], (shard, none) -> {
            double[] marks = new double[nodes];
            for (Trips trips : shard.trips()) {
                marks[trips.origin()] = 1;
                Arrays.stream(trips.destinations()).forEach(node -> marks[node] = 1);
            }
            return marks;
        });
        int[] zones = IntStream.range(0, nodes).filter(node -> used[node] > 0).toArray();
        double[] costs = Vectors.plus(network.costs.at(flows), 1, surcharges);
        RouteChoice routes = choice;
        return origins.rdd()
                .map(shard -> Origins.reaching(
                        shard.graph(),
                        routes,
                        costs,
                        Arrays.stream(shard.trips()).mapToInt(Trips::origin),
                        zones));
    }
}
