package io.dualgap.assign;

import io.dualgap.InputException;
import io.dualgap.SolveSettings;
import io.dualgap.driver.FinishedJob;
import io.dualgap.driver.MethodComparison;
import io.dualgap.formats.Input;
import io.dualgap.formats.table.Layout;
import io.dualgap.formats.table.Table;
import io.dualgap.methods.Profile;
import io.dualgap.methods.dual.PrimalAverage;
import io.dualgap.methods.linalg.Vectors;
import io.dualgap.methods.shard.Resources;
import io.dualgap.methods.shard.ShardedProblem;
import io.dualgap.partitioning.MemoryNeed;
import io.dualgap.partitioning.SparkShards;
import io.dualgap.report.RunRecord;
import io.dualgap.text.Choices;
import io.dualgap.traffic.equilibrium.Assignment;
import io.dualgap.traffic.equilibrium.Bpr;
import io.dualgap.traffic.equilibrium.Origins;
import io.dualgap.traffic.equilibrium.RouteChoice;
import io.dualgap.traffic.equilibrium.StableDynamics;
import io.dualgap.traffic.equilibrium.Trips;
import io.dualgap.traffic.trips.RoadMethods;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.sql.SparkSession;

/**
 * Reads roads and trips, and finds the link flows at equilibrium.
 *
 * @param gammas by level
 * @param maxLinks in a logit route, if not the default
 */
public record AssignJob(
        RoadInput roads, String matrix, Model model, double[] gammas, Optional<Integer> maxLinks, boolean skims) {
    /** How travellers choose. */
    public enum Model {
        BECKMANN,
        SYSTEM_OPTIMUM,
        LOGIT,
        STABLE_DYNAMICS
    }

    public AssignJob {
        InputException.require((model == Model.LOGIT) == (gammas.length > 0), "--gamma and --model logit go together");
        InputException.require(
                Arrays.stream(gammas).allMatch(gamma -> gamma > 0 && Double.isFinite(gamma)),
                "--gamma must be above 0");
        InputException.require(
                maxLinks.isEmpty() || (model == Model.LOGIT && maxLinks.get() > 0),
                "--max-links must be above 0, and applies to --model logit");
    }

    /** The trips stay cached until {@code kept} is closed. */
    public FinishedJob findEquilibrium(SparkSession spark, SolveSettings settings, Resources kept) {
        JavaSparkContext context = JavaSparkContext.fromSparkContext(spark.sparkContext());

        MethodComparison chosen =
                RoadSolve.begin("assign", settings, hasQueues() ? RoadMethods.CAPACITIES : assignment());
        RoadNetwork network = new RoadNetwork(spark, roads, hasQueues());
        int nodes = network.graph.nodes();

        int longest = model != Model.LOGIT ? 1 : maxLinks.orElse((int) Math.min(nodes - 1, 10 + 3 * Math.sqrt(nodes)));
        int shards = settings.partitions().orElse(network.usefulShards(context, longest));
        new MemoryNeed(0, shards, (double) Double.BYTES * nodes * longest * gammas.length, 0)
                .check(context, "routes of " + longest + " links");
        RouteChoice choice = network.choice(gammas, longest);
        Table trips = Input.table(spark, matrix, Layout.DEMANDS, roads.options());
        SparkShards<Origins> origins = PairTables.demands(trips, network, choice, shards, kept);

        Map<String, Object> own = roads.describe();
        own.put("model", Choices.label(model));
        if (model == Model.LOGIT) {
            own.putAll(Map.of("gamma", Arrays.stream(gammas).boxed().toList(), "max_links", longest));
        }
        MethodComparison comparison = chosen.open(
                context,
                own,
                () -> network.fingerprint()
                        .add(PairTables.fingerprint(origins.rdd().map(Origins::trips)))
                        .value());
        MethodComparison.Won<PrimalAverage> won = RoadSolve.compare(comparison, origins, problem(network, choice));
        RunRecord run = won.run()
                .withWarnings(network.warnings)
                .withWarnings(trips.checkDeclared("TOTAL OD FLOW", () -> origins.sum(Origins::totalTrips)));
        return finished(spark, network, won.answer(), run, linkCosts -> skims(origins, nodes, choice, linkCosts));
    }

    private FinishedJob finished(
            SparkSession spark,
            RoadNetwork network,
            PrimalAverage answer,
            RunRecord solved,
            Function<double[], JavaRDD<Trips[]>> skimsAt) {
        StableDynamics.Point point = StableDynamics.Point.of(answer.points()[0], network.graph.links());
        double[] flows = point.flows();
        // The tolls of the system optimum, the delays of stable dynamics, or zeros.
        double[] surcharges =
                hasQueues() ? point.delays() : Vectors.minus(perceived(network).at(flows), network.costs.at(flows));
        // A queue is part of the journey, and a toll is not.
        double[] travelCosts = Vectors.plus(network.costs.at(flows), hasQueues() ? 1 : 0, surcharges);
        Map<String, double[]> more = switch (model) {
            case SYSTEM_OPTIMUM -> Map.of("toll", surcharges);
            case STABLE_DYNAMICS -> Map.of("delay", surcharges);
            default -> Map.of();
        };
        RunRecord record = solved.withFigure("total_cost", Vectors.dot(flows, travelCosts))
                .withFigure("nodes", network.graph.nodes())
                .withFigure("links", network.all.links());
        return FinishedJob.of(record, (draft, format) -> {
            if (skims) {
                JavaRDD<Trips[]> between = skimsAt.apply(Vectors.plus(network.costs.at(flows), 1, surcharges));
                draft.table("skims", PairTables.table(spark, network.topology.nodes(), "cost", between), format);
            }
            return new FlowFiles(spark, network).write(draft, format, flows, travelCosts, more);
        });
    }

    private boolean hasQueues() {
        return model == Model.STABLE_DYNAMICS;
    }

    private Profile<Assignment> assignment() {
        return model == Model.LOGIT ? RoadMethods.LOGIT : RoadMethods.EQUILIBRIUM;
    }

    /** The costs by which routes are chosen. */
    private Bpr perceived(RoadNetwork network) {
        return model == Model.SYSTEM_OPTIMUM ? network.costs.marginal() : network.costs;
    }

    private ShardedProblem<Origins, ?> problem(RoadNetwork network, RouteChoice routes) {
        Bpr costs = perceived(network);
        int links = network.graph.links();
        ShardedProblem.Constructor<Origins, Assignment> flows =
                (all, saved, meter) -> new Assignment(all, costs, routes, saved.orElse(new double[links]), meter);
        if (!hasQueues()) {
            return new ShardedProblem<>(assignment(), flows);
        }
        List<String> names = network.openNames();
        return new ShardedProblem<>(
                RoadMethods.CAPACITIES,
                (all, saved, meter) -> new StableDynamics(flows.pose(all, saved, meter), names));
    }

    /** From every origin to every zone: each node at which some trip starts or ends. */
    private static JavaRDD<Trips[]> skims(SparkShards<Origins> origins, int nodes, RouteChoice routes, double[] costs) {
        double[] used = origins.sum(shard -> {
            double[] marks = new double[nodes];
            for (Trips trips : shard.trips()) {
                marks[trips.origin()] = 1;
                Arrays.stream(trips.destinations()).forEach(node -> marks[node] = 1);
            }
            return marks;
        });
        int[] zones = Vectors.where(nodes, node -> used[node] > 0);

        return origins.rdd()
                .map(shard -> Origins.reaching(
                        shard.graph(),
                        routes,
                        costs,
                        Arrays.stream(shard.trips()).mapToInt(Trips::origin),
                        zones));
    }
}
