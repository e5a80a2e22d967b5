package io.dualgap.route;

import io.dualgap.Format;
import io.dualgap.InputException;
import io.dualgap.SolveSettings;
import io.dualgap.formats.output.Draft;
import io.dualgap.formats.output.OutputTable;
import io.dualgap.formats.output.ResultFolder;
import io.dualgap.formats.time.Timeline;
import io.dualgap.methods.Internal;
import io.dualgap.methods.shard.Fold;
import io.dualgap.network.DemandTable;
import io.dualgap.network.Network;
import io.dualgap.network.TrafficMatrix;
import io.dualgap.partitioning.Shared;
import io.dualgap.partitioning.Sums;
import io.dualgap.partitioning.Tasks;
import io.dualgap.text.Ids;
import io.dualgap.traffic.graph.Demands;
import io.dualgap.traffic.graph.FailureRouting;
import io.dualgap.traffic.graph.RoutingShape;
import io.dualgap.traffic.graph.SlotLoads;
import java.io.IOException;
import java.io.Serializable;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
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
    private final List<FailureRouting.Case> cases;
    private final Optional<WorstCase> worstCase;

    private RoutedTraffic(
            Network network, Timeline timeline, JavaRDD<SlotLoads> states, List<FailureRouting.Case> cases) {
        int count = timeline.slots();
        this.network = network;
        this.cases = cases;
        this.timeline = timeline;
        this.slots = states.filter(state -> state.slot() < count).persist(StorageLevel.MEMORY_AND_DISK());
        this.peaks = InputException.unwrapping(() -> Sums.inOrder(slots, SlotLoads::rows, Fold.MAX));
        this.worstCase = cases.isEmpty()
                ? Optional.empty()
                : Optional.of(
                        worstOf(states, network.topology().graph().orElseThrow().capacities(), count));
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

    /** Routes a matrix around failures. The loads are those with only the links down that fail throughout. */
    public static RoutedTraffic of(Network network, TrafficMatrix matrix, Failures failures) {
        return of(network, matrix, failures, network.usefulShards());
    }

    public static RoutedTraffic of(Network network, TrafficMatrix matrix, Failures failures, int partitions) {
        SolveSettings.checkPartitions(partitions);
        List<FailureRouting.Case> cases = failures.isNone() ? List.of() : failures.cases(network.topology());
        try (DemandTable table = matrix.on(network)) {
            int slots = table.timeline().slots();
            InputException.require(
                    (long) cases.size() * slots <= MAX_STATES,
                    cases.size() + " failures at " + slots + " times are more than the " + MAX_STATES
                            + " states allowed; route fewer times");
            return new RoutedTraffic(
                    network.in(matrix.unit()),
                    table.timeline(),
                    RoutedLoads.of(table, network.routing(partitions), cases),
                    cases);
        }
    }

    private static WorstCase worstOf(JavaRDD<SlotLoads> states, double[] capacities, int slots) {
        return Tasks.tallied(states, () -> new WorstCase(capacities, slots), WorstCase::add).collect().stream()
                .reduce(WorstCase::and)
                .orElseThrow();
    }

    /** Routes demands that are computed where they are needed, and so never stored or shuffled. */
    @Internal
    public static RoutedTraffic of(Network network, Timeline timeline, DemandSource source) {
        return new RoutedTraffic(network, timeline, RoutedLoads.of(network, timeline.slots(), source), List.of());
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

    /** After failures: rows {@code [time],link,load,utilisation,worst_load,worst_utilisation,failure,cut_off}. */
    public Dataset<Row> worstCases() {
        return network.spark()
                .createDataFrame(
                        worst().links(network.topology().links(), cases, timeline), WorstCase.linkColumns(timeline));
    }

    /** After failures: rows {@code failure,cut_off,busiest_link,load,utilisation}. */
    public Dataset<Row> failures() {
        return network.spark()
                .createDataFrame(worst().failures(network.topology().links(), cases), WorstCase.failureColumns());
    }

    private WorstCase worst() {
        return worstCase.orElseThrow(() -> new IllegalStateException("this matrix was routed with no failures"));
    }

    /** The worst that the failures do, in a sentence. */
    @Internal
    public Optional<String> verdict() {
        return worstCase.map(worst -> worst.describe(network.topology().links(), cases));
    }

    /** Writes the loads and the totals to a new or empty folder. */
    public void write(String folder, Format format) {
        ResultFolder.claim(network.spark(), folder).write(draft -> writeTo(draft, format));
    }

    @Internal
    public void writeTo(Draft draft, Format format) throws IOException {
        draft.table("loads", loadsTable(), format);
        draft.table("totals", totalsTable(), format);
        if (worstCase.isPresent()) {
            Ids links = network.topology().links();
            draft.csv("worst", WorstCase.linkColumns(timeline), worst().links(links, cases, timeline));
            draft.csv("failures", WorstCase.failureColumns(), worst().failures(links, cases));
        }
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
