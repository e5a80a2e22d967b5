package io.dualgap.route;

import io.dualgap.Format;
import io.dualgap.InputException;
import io.dualgap.io.Batches;
import io.dualgap.io.CellTable;
import io.dualgap.io.Cells;
import io.dualgap.io.CsvWriter;
import io.dualgap.io.Draft;
import io.dualgap.io.Ids;
import io.dualgap.io.OutputTable;
import io.dualgap.io.Places;
import io.dualgap.io.ResultFolder;
import io.dualgap.io.Timeline;
import io.dualgap.methods.Internal;
import io.dualgap.methods.linalg.Vectors;
import io.dualgap.methods.shard.Shards;
import io.dualgap.network.DemandTable;
import io.dualgap.network.Demands;
import io.dualgap.network.Network;
import io.dualgap.network.Routes;
import io.dualgap.network.Routing;
import io.dualgap.network.Shape;
import io.dualgap.network.SlotLoads;
import io.dualgap.network.Topology;
import io.dualgap.network.TrafficMatrix;
import io.dualgap.partitioning.Ranges;
import io.dualgap.partitioning.Shared;
import io.dualgap.partitioning.SortedShuffle;
import java.io.IOException;
import java.io.Serializable;
import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.apache.spark.TaskContext;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.storage.StorageLevel;
import org.jspecify.annotations.Nullable;
import scala.Tuple2;

/** The loads that a traffic matrix causes on a network. They stay cached on the executors until this is closed. */
public final class RoutedTraffic implements AutoCloseable {
    private static final int MAX_STATES = 20_000_000;

    private final Network network;
    private final Timeline timeline;
    private final JavaRDD<SlotLoads> slots;
    private final double[] peaks;
    private List<Failures.Case> cases = List.of();
    private @Nullable WorstCase worstCase;

    private RoutedTraffic(Network network, Timeline timeline, JavaRDD<SlotLoads> slots) {
        this.network = network;
        this.timeline = timeline;
        this.slots = slots.persist(StorageLevel.MEMORY_AND_DISK());
        this.peaks = InputException.unwrapping(
                () -> slots.map(slot -> slot.rows().clone()).reduce((a, b) -> Shards.Fold.MAX.over(List.of(a, b))));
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
        InputException.require(partitions >= 1, "--partitions must be at least 1, not " + partitions);
        List<Failures.Case> cases = failures.isNone() ? List.of() : failures.cases(network.topology());
        try (DemandTable table = matrix.on(network)) {
            Routing routing = network.routing(partitions);
            Shared<Topology> topology = table.topology();
            Places places = table.cells().places();
            Shape shape = network.topology().shape();
            JavaRDD<CellTable.Group> groups =
                    table.byDestination(table.timeline().identity(), routing.destinations());
            int slots = table.timeline().slots();
            InputException.require(
                    (long) cases.size() * slots <= MAX_STATES,
                    cases.size() + " failures at " + slots + " times are more than the " + MAX_STATES
                            + " states allowed; route fewer times");
            JavaRDD<SlotLoads> partial = routing.shards().zipPartitions(groups, (shard, ownGroups) -> {
                Routes[] routes = shard.next();
                Iterator<Demands> columns = Batches.map(
                        ownGroups,
                        group -> routable(
                                group, routes[group.group() - routes[0].destination()], topology.get(), places));
                return cases.isEmpty()
                        ? loadsOf(shape, routes, columns)
                        : new Outage(Objects.requireNonNull(topology.get().graph()), routes, columns, slots)
                                .through(cases);
            });
            return cases.isEmpty()
                    ? new RoutedTraffic(network, table.timeline(), sumBySlot(partial, slots))
                    : failing(network, table.timeline(), cases, sumBySlot(partial, cases.size() * slots));
        }
    }

    private static RoutedTraffic failing(
            Network network, Timeline timeline, List<Failures.Case> cases, JavaRDD<SlotLoads> states) {
        int slots = timeline.slots();
        double[] capacities = Objects.requireNonNull(network.topology().graph()).capacities();
        RoutedTraffic routed = new RoutedTraffic(network, timeline, states.filter(state -> state.slot() < slots));
        routed.cases = cases;
        routed.worstCase = states
                .mapPartitions(part -> {
                    WorstCase worst = new WorstCase(capacities, slots);
                    part.forEachRemaining(worst::add);
                    return List.of(worst).iterator();
                })
                .collect()
                .stream()
                .reduce(WorstCase::and)
                .orElseThrow();
        return routed;
    }

    /** Routes demands that are computed where they are needed, and so never stored or shuffled. */
    @Internal
    public static RoutedTraffic of(Network network, Timeline timeline, DemandSource source) {
        Shape shape = network.topology().shape();
        int slots = timeline.slots();
        JavaRDD<SlotLoads> partial = network.routing(network.usefulShards())
                .shards()
                .flatMap(routes -> {
                    Iterator<Long> columns =
                            LongStream.range(0, (long) slots * routes.length).iterator();
                    return loadsOf(
                            shape,
                            routes,
                            Batches.map(
                                    columns,
                                    k -> source.demands(
                                            (int) (k / routes.length),
                                            routes[(int) (k % routes.length)].destination())));
                });
        return new RoutedTraffic(network, timeline, sumBySlot(partial, slots));
    }

    /** Computes any column of a matrix. */
    @Internal
    @FunctionalInterface
    public interface DemandSource extends Serializable {
        Demands demands(int slot, int destination);
    }

    private static Demands routable(CellTable.Group group, Routes routes, Topology topology, Places places) {
        Cells cells = group.cells();
        for (int k = 0; k < cells.size(); k++) {
            int origin = (int) cells.index(k);
            if (cells.value(k) > 0 && Arrays.binarySearch(routes.unrouted(), origin) >= 0) {
                throw places.error(
                        cells.place(k),
                        topology.describePair(origin, group.group()) + " has a demand of "
                                + CsvWriter.number(cells.value(k)) + " but no route");
            }
        }
        double[] byOrigin = new double[topology.nodes().size()];
        cells.scatterInto(byOrigin);
        return new Demands(group.slot(), group.group(), byOrigin);
    }

    /** One shard's share of each slot's loads, from columns in order of slot. */
    private static Iterator<SlotLoads> loadsOf(Shape shape, Routes[] routes, Iterator<Demands> columns) {
        return Batches.foldRuns(
                columns,
                Demands::slot,
                first -> new SlotLoads(first.slot(), new double[shape.rows()]),
                (loads, column) -> shape.addLoads(
                        routes[column.destination() - routes[0].destination()], column.byOrigin(), loads.rows()));
    }

    /** Adds the shards' shares in shard order, and leaves the slots in order. */
    private static JavaRDD<SlotLoads> sumBySlot(JavaRDD<SlotLoads> partial, int slots) {
        Ranges runs = Ranges.even(slots, partial.context().defaultParallelism());
        return SortedShuffle.of(
                        partial.mapToPair(share ->
                                new Tuple2<>(SortedShuffle.key(share.slot(), TaskContext.getPartitionId()), share)),
                        runs.count(),
                        (slot, shard) -> runs.rangeOf(slot))
                .values()
                .mapPartitions(shares -> Batches.foldRuns(
                        shares,
                        SlotLoads::slot,
                        first -> new SlotLoads(first.slot(), new double[first.rows().length]),
                        (total, share) -> Vectors.addScaled(total.rows(), 1, share.rows())));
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
        if (worstCase == null) {
            throw new IllegalStateException("this matrix was routed with no failures");
        }
        return worstCase;
    }

    /** The worst that the failures do, in a sentence. */
    @Internal
    public Optional<String> verdict() {
        return Optional.ofNullable(worstCase)
                .map(worst -> worst.describe(network.topology().links(), cases));
    }

    /** Writes the loads and the totals to a new or empty folder. */
    public void write(String folder, Format format) {
        ResultFolder.claim(network.spark(), folder, false, List.of()).write(draft -> writeTo(draft, format));
    }

    @Internal
    public void writeTo(Draft draft, Format format) throws IOException {
        draft.table("loads", loadsTable(), format);
        draft.table("totals", totalsTable(), format);
        if (worstCase != null) {
            Ids links = network.topology().links();
            draft.csv(
                    "worst",
                    List.of(WorstCase.linkColumns(timeline).fieldNames()),
                    worstCase.links(links, cases, timeline).iterator());
            draft.csv(
                    "failures",
                    List.of(WorstCase.failureColumns().fieldNames()),
                    worstCase.failures(links, cases).iterator());
        }
    }

    @Internal
    public int slots() {
        return timeline.slots();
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
        return new OutputTable(network.spark(), times.schema("link", "load#"), rows);
    }

    private OutputTable totalsTable() {
        Ids nodes = network.topology().nodes();
        Shape shape = network.topology().shape();
        Timeline times = timeline;
        JavaRDD<Row> rows = slots.flatMap(slot -> IntStream.range(0, nodes.size())
                .mapToObj(node -> times.row(
                        slot.slot(),
                        nodes.name(node),
                        slot.rows()[shape.ingressRow(node)],
                        slot.rows()[shape.egressRow(node)]))
                .iterator());
        return new OutputTable(network.spark(), times.schema("node", "ingress#", "egress#"), rows);
    }

    @Override
    public void close() {
        slots.unpersist(false);
    }
}
