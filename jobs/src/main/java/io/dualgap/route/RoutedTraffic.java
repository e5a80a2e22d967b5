package io.dualgap.route;

import io.dualgap.Format;
import io.dualgap.InputException;
import io.dualgap.SolveSettings;
import io.dualgap.formats.output.Draft;
import io.dualgap.formats.output.OutputTable;
import io.dualgap.formats.output.ResultFolder;
import io.dualgap.formats.time.Timeline;
import io.dualgap.methods.Internal;
import io.dualgap.methods.linalg.Vectors;
import io.dualgap.methods.shard.Fold;
import io.dualgap.network.DemandTable;
import io.dualgap.network.Network;
import io.dualgap.network.TrafficMatrix;
import io.dualgap.partitioning.Shared;
import io.dualgap.partitioning.Sums;
import io.dualgap.text.Figures;
import io.dualgap.text.Ids;
import io.dualgap.text.RateUnit;
import io.dualgap.traffic.failures.Outage;
import io.dualgap.traffic.graph.Demands;
import io.dualgap.traffic.graph.Graph;
import io.dualgap.traffic.graph.RoutingShape;
import io.dualgap.traffic.graph.SlotLoads;
import io.dualgap.traffic.graph.Topology;
import java.io.IOException;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.storage.StorageLevel;

/** The loads that a traffic matrix causes on a network. They stay cached on the executors until this is closed. */
public final class RoutedTraffic implements AutoCloseable {
    private static final int MAX_STATES = 20_000_000;

    private final Network network;
    private final Timeline timeline;
    private final JavaRDD<SlotLoads> slots;
    private final double[] peaks;
    private final Optional<CapacityPlan> plan;
    private final List<String> assumed = new ArrayList<>();

    private RoutedTraffic(Network network, Timeline timeline, JavaRDD<SlotLoads> loads, Optional<CapacityPlan> plan) {
        this.network = network;
        this.timeline = timeline;
        this.plan = plan;
        this.slots = loads.persist(StorageLevel.MEMORY_AND_DISK());
        this.peaks = InputException.unwrapping(() -> Sums.inOrder(slots, SlotLoads::rows, Fold.MAX));
    }

    /**
     * Routes a matrix.
     *
     * @throws InputException if a pair has demand and no route
     */
    public static RoutedTraffic of(Network network, TrafficMatrix matrix) {
        return of(network, matrix, network.usefulShards());
    }

    public static RoutedTraffic of(Network network, TrafficMatrix matrix, int partitions) {
        return of(network, matrix, Failures.of(List.of()), partitions);
    }

    /** Routes a matrix around failures. The loads are those with only what fails throughout. */
    public static RoutedTraffic of(Network network, TrafficMatrix matrix, Failures failures) {
        return of(network, matrix, failures, network.usefulShards());
    }

    public static RoutedTraffic of(Network network, TrafficMatrix matrix, Failures failures, int partitions) {
        return route(
                network, matrix, failures.isNone() ? Optional.empty() : Optional.of(Scenario.of(failures)), partitions);
    }

    /** Makes a capacity plan, even if nothing fails. The loads are those of the grown matrix. */
    public static RoutedTraffic of(Network network, TrafficMatrix matrix, Scenario scenario) {
        return of(network, matrix, scenario, network.usefulShards());
    }

    public static RoutedTraffic of(Network network, TrafficMatrix matrix, Scenario scenario, int partitions) {
        return route(network, matrix, Optional.of(scenario), partitions);
    }

    private static RoutedTraffic route(
            Network given, TrafficMatrix matrix, Optional<Scenario> scenario, int partitions) {
        SolveSettings.checkPartitions(partitions);
        Optional<RateUnit> unit = matrix.unit();
        Network network = given.in(unit);
        List<Failure> cases = scenario.map(asked -> asked.failures().cases(network.topology()))
                .orElse(List.of());
        try (DemandTable table = matrix.on(given, unit)) {
            Timeline timeline = table.timeline();
            InputException.require(
                    (long) cases.size() * timeline.slots() <= MAX_STATES,
                    cases.size() + " failures at " + timeline.slots() + " times are more than the " + MAX_STATES
                            + " states allowed; route fewer times");
            ShardedMatrix sharded = new ShardedMatrix(given, table, partitions);
            if (scenario.isEmpty()) {
                return new RoutedTraffic(network, timeline, sharded.intact(), Optional.empty());
            }
            RoutedTraffic planned =
                    InputException.unwrapping(() -> plan(network, timeline, sharded, scenario.get(), cases));
            given.topology()
                    .capacityUnit()
                    .filter(stated -> unit.isEmpty())
                    .ifPresent(stated -> planned.assumed.add(matrix.name()
                            + ": the demands state no unit, and are taken to be in the capacities', " + stated));
            return planned;
        }
    }

    private static RoutedTraffic plan(
            Network network, Timeline timeline, ShardedMatrix matrix, Scenario scenario, List<Failure> cases) {
        Topology topology = network.topology();
        double[] capacities = topology.graph()
                .map(Graph::capacities)
                .orElseGet(() -> Vectors.filled(topology.links().size(), Double.NaN));
        Outage lasting = cases.get(0).outage();
        JavaRDD<SlotLoads> intact = matrix.intact();
        JavaRDD<SlotLoads> usual = lasting.isNone() ? intact : matrix.under(lasting);
        FailureSweep.Outcome outcome = new FailureSweep(
                        topology.shape(), capacities, timeline.slots(), scenario.percentile())
                .over(cases, matrix, intact, usual);
        double growth = scenario.growth();
        return new RoutedTraffic(
                network,
                timeline,
                usual.map(slot -> new SlotLoads(slot.slot(), Vectors.times(growth, slot.rows()))),
                Optional.of(new CapacityPlan(scenario, cases, topology.links(), capacities, timeline, outcome)));
    }

    /** Routes demands that are computed where they are needed, and so never stored or shuffled. */
    @Internal
    public static RoutedTraffic of(Network network, Timeline timeline, DemandSource source) {
        return new RoutedTraffic(
                network, timeline, RoutedLoads.of(network, timeline.slots(), source), Optional.empty());
    }

    /** Computes any column of a matrix. */
    @Internal
    @FunctionalInterface
    public interface DemandSource extends Serializable {
        Demands demands(int slot, int destination);
    }

    /** Rows {@code [time],link,load}. */
    public Dataset<Row> loads() {
        return loadsTable().toDataset();
    }

    /** Rows {@code [time],node,ingress,egress}. */
    public Dataset<Row> totals() {
        return totalsTable().toDataset();
    }

    /**
     * After failures or a scenario: a row for each link, {@code [time],link,load,utilisation,worst_load,
     * worst_utilisation,failure,cut_off,lost,kind,fills_at,worst_fills_at}.
     */
    public Dataset<Row> worstCases() {
        return planned(CapacityPlan::byLink);
    }

    /** Likewise, a row for each failure: {@code failure,cut_off,busiest_link,load,utilisation,lost,kind,fills_at}. */
    public Dataset<Row> failures() {
        return planned(CapacityPlan::byFailure);
    }

    /**
     * Likewise, the factor on the given matrix at which the first link fills, in the states {@code intact} and
     * {@code worst}: {@code [time],state,fills_at,link,failure,kind}.
     */
    public Dataset<Row> growth() {
        return planned(CapacityPlan::growth);
    }

    private Dataset<Row> planned(Function<CapacityPlan, CapacityPlan.Rows> part) {
        CapacityPlan.Rows table = plan.map(part)
                .orElseThrow(() -> new IllegalStateException("this matrix was routed with no failures or scenario"));
        return network.spark().createDataFrame(table.rows(), table.columns());
    }

    /** The worst that the failures do and the room for growth, in a few lines. */
    @Internal
    public List<String> verdict() {
        return plan.map(CapacityPlan::describe).orElse(List.of());
    }

    @Internal
    public List<String> warnings() {
        double cutOff = peaks[RoutedLoads.cutOffRow(network.topology().shape())];
        List<String> unrouted = plan.isEmpty() && cutOff > 0
                ? List.of("the changes cut off up to " + Figures.show(cutOff)
                        + " of the traffic at a time, which the loads and totals leave out")
                : List.of();
        return Stream.of(
                        timeline.warnings(),
                        assumed,
                        unrouted,
                        network.changesOver(timeline).warnings(),
                        plan.map(CapacityPlan::warnings).orElse(List.of()))
                .flatMap(List::stream)
                .toList();
    }

    /** Writes the loads, the totals and any plan to a new or empty folder. */
    public void write(String folder, Format format) {
        ResultFolder.claim(network.spark(), folder).write(draft -> writeTo(draft, format));
    }

    @Internal
    public void writeTo(Draft draft, Format format) throws IOException {
        draft.table("loads", loadsTable(), format);
        draft.table("totals", totalsTable(), format);
        if (plan.isPresent()) {
            write(draft, "worst", plan.get().byLink());
            write(draft, "growth", plan.get().growth());
            if (plan.get().hasFailures()) {
                write(draft, "failures", plan.get().byFailure());
            }
        }
    }

    private static void write(Draft draft, String name, CapacityPlan.Rows table) throws IOException {
        draft.csv(name, table.columns(), table.rows());
    }

    @Internal
    public Timeline timeline() {
        return timeline;
    }

    /** A link's highest load over all times. */
    @Internal
    public double peak(int link) {
        return peaks[link];
    }

    private OutputTable loadsTable() {
        Shared<Ids> links = Shared.of(network.context(), network.topology().links());
        Timeline times = timeline;
        JavaRDD<Row> rows = slots.flatMap(slot -> IntStream.range(0, links.get().size())
                .mapToObj(link -> times.row(slot.slot(), links.get().name(link), slot.rows()[link]))
                .iterator());
        return new OutputTable(network.spark(), OutputTable.schema(times, "link", "load#"), rows);
    }

    private OutputTable totalsTable() {
        Ids nodes = network.topology().nodes();
        RoutingShape shape = network.topology().shape();
        Timeline times = timeline;
        JavaRDD<Row> rows = slots.flatMap(slot -> IntStream.range(0, nodes.size())
                .mapToObj(node -> times.row(
                        slot.slot(),
                        nodes.name(node),
                        slot.rows()[shape.ingressRow(node)],
                        slot.rows()[shape.egressRow(node)]))
                .iterator());
        return new OutputTable(network.spark(), OutputTable.schema(times, "node", "ingress#", "egress#"), rows);
    }

    @Override
    public void close() {
        slots.unpersist(false);
    }
}
