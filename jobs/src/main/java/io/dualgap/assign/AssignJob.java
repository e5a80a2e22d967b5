package io.dualgap.assign;

import io.dualgap.InputException;
import io.dualgap.SolveSettings;
import io.dualgap.assign.input.Source;
import io.dualgap.assign.input.TurnTable;
import io.dualgap.assign.input.UserClass;
import io.dualgap.driver.MethodComparison;
import io.dualgap.formats.table.Layout;
import io.dualgap.formats.table.Table;
import io.dualgap.methods.Profile;
import io.dualgap.methods.Status;
import io.dualgap.methods.dual.PrimalAverage;
import io.dualgap.methods.linalg.Vectors;
import io.dualgap.methods.shard.Resources;
import io.dualgap.methods.shard.ShardedProblem;
import io.dualgap.partitioning.MemoryNeed;
import io.dualgap.partitioning.SparkShards;
import io.dualgap.report.RunRecord;
import io.dualgap.text.Choices;
import io.dualgap.traffic.costdual.Logit;
import io.dualgap.traffic.equilibrium.Assignment;
import io.dualgap.traffic.equilibrium.Bpr;
import io.dualgap.traffic.equilibrium.Bushes;
import io.dualgap.traffic.equilibrium.Origins;
import io.dualgap.traffic.equilibrium.RouteChoice;
import io.dualgap.traffic.queues.StableDynamics;
import io.dualgap.traffic.trips.RoadMethods;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.sql.SparkSession;

/**
 * Reads roads and trips, and finds the link flows at equilibrium.
 *
 * @param gammas by level
 * @param maxLinks in a logit route, if not the default
 */
public record AssignJob(
        RoadInput roads,
        Source matrix,
        Model model,
        double[] gammas,
        Optional<Integer> maxLinks,
        boolean skims,
        Detail detail) {
    private static final Set<String> KEEPING_BUSHES = Set.of("bush", "augmented-lagrangian");

    /** How travellers choose. */
    public enum Model {
        BECKMANN,
        SYSTEM_OPTIMUM,
        LOGIT,
        STABLE_DYNAMICS
    }

    /**
     * What the model has beside links and trips, and what is asked of its routes.
     *
     * @param uTurns whether those that are not listed are allowed
     * @param selected the links whose traffic is traced
     * @param proportional whether route flows are made so, even if no link is selected
     */
    public record Detail(
            Optional<Source> classes,
            Optional<Source> turns,
            boolean uTurns,
            List<String> selected,
            boolean proportional) {
        boolean needsRoutes() {
            return proportional || !selected.isEmpty();
        }
    }

    public AssignJob {
        InputException.require((model == Model.LOGIT) == (gammas.length > 0), "--gamma and --model logit go together");
        InputException.require(
                Arrays.stream(gammas).allMatch(gamma -> gamma > 0 && Double.isFinite(gamma)),
                "--gamma must be above 0");
        InputException.require(
                maxLinks.isEmpty() || (model == Model.LOGIT && maxLinks.get() > 0),
                "--max-links must be above 0, and applies to --model logit");
        InputException.require(
                detail.classes.isEmpty() || model == Model.BECKMANN, "--classes applies to --model beckmann");
        InputException.require(
                detail.turns.isEmpty() || model != Model.LOGIT, "--turns does not apply to --model logit");
        InputException.require(detail.uTurns || detail.turns.isPresent(), "--no-u-turns needs --turns");
        InputException.require(
                !detail.needsRoutes() || model == Model.BECKMANN || model == Model.SYSTEM_OPTIMUM,
                "--select-link and --proportional apply to --model beckmann and system-optimum");
    }

    /** The trips stay cached until {@code kept} is closed. */
    public AssignResult findEquilibrium(SparkSession spark, SolveSettings settings, Resources kept) {
        JavaSparkContext context = JavaSparkContext.fromSparkContext(spark.sparkContext());

        MethodComparison chosen = begin(settings);
        List<String> warnings = new ArrayList<>();
        ExpandedNetwork expanded = read(spark, warnings);
        RoadNetwork network = expanded.roads;
        SelectedLinks selected = SelectedLinks.of(expanded, detail.selected);
        int nodes = network.graph.nodes();

        int longest = model != Model.LOGIT ? 1 : maxLinks.orElse((int) Math.min(nodes - 1, 10 + 3 * Math.sqrt(nodes)));
        int shards = settings.partitions().orElse(network.usefulShards(context, longest));
        new MemoryNeed(0, shards, (double) Logit.BYTES_FOR_A_STEP * nodes * longest * gammas.length, 0)
                .check(context, "routes of " + longest + " links");
        RouteChoice choice = network.choice(gammas, longest);
        Table trips =
                matrix.open(spark, network.classes.isEmpty() ? Layout.DEMANDS : ClassTrips.LAYOUT, roads.options());
        SparkShards<Origins> origins = PairTables.demands(trips, expanded, choice, shards, kept);
        if (chosen.contenders().stream().anyMatch(each -> KEEPING_BUSHES.contains(each.method()))) {
            warnings.addAll(BushMemory.check(context, origins, expanded.graph));
        }
        if (network.classes.isEmpty()) {
            warnings.addAll(trips.checkDeclared("TOTAL OD FLOW", () -> origins.sum(Origins::totalTrips)));
        }

        Map<String, Object> own = roads.describe();
        own.put("model", Choices.label(model));
        if (model == Model.LOGIT) {
            own.putAll(Map.of("gamma", Arrays.stream(gammas).boxed().toList(), "max_links", longest));
        }
        MethodComparison comparison = chosen.open(
                context,
                own,
                () -> expanded.fingerprint()
                        .add(PairTables.fingerprint(origins.rdd().map(Origins::trips)))
                        .value());
        MethodComparison.Won<PrimalAverage> won = RoadSolve.compare(
                described(comparison, settings), origins, problem(expanded, choice, BushFiles.of(context, comparison)));
        AssignResult.Input input = new AssignResult.Input(spark, selected, origins, choice);
        return result(input, won.answer(), won.run().withWarnings(warnings), settings, kept);
    }

    private MethodComparison begin(SolveSettings settings) {
        MethodComparison chosen = RoadSolve.begin(
                "assign",
                detail.needsRoutes() ? ProportionalRoutes.tightened(settings) : settings,
                hasQueues() ? RoadMethods.CAPACITIES : assignment());
        InputException.require(
                !detail.needsRoutes()
                        || chosen.contenders().stream()
                                .allMatch(each -> each.method().equals("bush")),
                "--select-link and --proportional need the accuracy of --method bush");
        return chosen;
    }

    private ExpandedNetwork read(SparkSession spark, List<String> warnings) {
        Optional<Table> table = detail.classes.map(source -> source.open(spark, UserClass.LAYOUT, roads.options()));
        List<UserClass> classes =
                table.map(own -> UserClass.read(own, roads.cars())).orElse(List.of());
        RoadNetwork network = new RoadNetwork(spark, roads, hasQueues(), classes, detail.turns.isPresent());
        warnings.addAll(network.warnings);
        warnings.addAll(table.map(UserClass::unreadColumns).orElse(List.of()));
        return new ExpandedNetwork(
                network,
                detail.turns
                        .map(source -> source.open(spark, TurnTable.LAYOUT, roads.options()))
                        .map(turns -> TurnTable.read(turns, network.topology, network.links.timeUnit(), detail.uTurns))
                        .orElse(Map.of()));
    }

    /** These settings are no part of a checkpoint's identity, so a saved equilibrium serves for any selected link. */
    private MethodComparison described(MethodComparison comparison, SolveSettings settings) {
        Map<String, Object> given = new LinkedHashMap<>(comparison.given());
        given.putAll(settings.describe());
        if (detail.needsRoutes()) {
            given.put("proportional", true);
            given.put("select_link", detail.selected);
        }
        if (detail.turns.isPresent()) {
            given.put("u_turns", detail.uTurns);
        }
        return comparison.describedAs(given);
    }

    private AssignResult result(
            AssignResult.Input input, PrimalAverage answer, RunRecord run, SolveSettings settings, Resources kept) {
        ExpandedNetwork network = input.selected().network();
        StableDynamics.Point point = StableDynamics.Point.of(answer.points()[0], network.entries());
        Optional<ProportionalRoutes> routes = detail.needsRoutes() && run.status() == Status.CONVERGED
                ? Optional.of(ProportionalRoutes.of(
                        input.origins(), perceived(network), point.flows(), run, settings.limits(), kept))
                : Optional.empty();
        double[] flows = routes.map(ProportionalRoutes::flows).orElse(point.flows());
        double[] surcharges =
                hasQueues() ? point.delays() : Vectors.minus(perceived(network).at(flows), network.costs.at(flows));
        List<String> untraced = detail.needsRoutes()
                ? List.of("the equilibrium stopped short, so its routes are not proportional, and no link is traced")
                : List.of();
        return new AssignResult(
                this,
                input,
                flows,
                surcharges,
                routes.map(ProportionalRoutes::run).orElse(run.withWarnings(untraced)),
                routes);
    }

    private boolean hasQueues() {
        return model == Model.STABLE_DYNAMICS;
    }

    private Profile<Assignment> assignment() {
        return model == Model.LOGIT ? RoadMethods.LOGIT : RoadMethods.EQUILIBRIUM;
    }

    /** The costs by which routes are chosen. */
    private Bpr perceived(ExpandedNetwork network) {
        return model == Model.SYSTEM_OPTIMUM ? network.costs.marginal() : network.costs;
    }

    private ShardedProblem<Origins, ?> problem(ExpandedNetwork network, RouteChoice routes, Bushes.Store store) {
        Bpr costs = perceived(network);
        int links = network.entries();
        ShardedProblem.Constructor<Origins, Assignment> flows = (all, saved, meter) ->
                new Assignment(all, costs, routes, saved.orElse(new double[links]), meter, store);
        if (!hasQueues()) {
            return new ShardedProblem<>(assignment(), flows);
        }
        List<String> names = network.roads.openNames();
        return new ShardedProblem<>(
                RoadMethods.CAPACITIES,
                (all, saved, meter) -> new StableDynamics(flows.pose(all, saved, meter), names));
    }
}
