package io.dualgap.route;

import io.dualgap.formats.cells.CellTable;
import io.dualgap.formats.cells.Cells;
import io.dualgap.formats.file.RowPlaces;
import io.dualgap.methods.linalg.Vectors;
import io.dualgap.methods.shard.Batches;
import io.dualgap.methods.shard.Ranges;
import io.dualgap.network.DemandTable;
import io.dualgap.network.Network;
import io.dualgap.network.Routing;
import io.dualgap.partitioning.Shared;
import io.dualgap.partitioning.SortedShuffle;
import io.dualgap.text.Figures;
import io.dualgap.traffic.graph.Demands;
import io.dualgap.traffic.graph.FailureRouting;
import io.dualgap.traffic.graph.Routes;
import io.dualgap.traffic.graph.RoutingShape;
import io.dualgap.traffic.graph.SlotLoads;
import io.dualgap.traffic.graph.Topology;
import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import java.util.stream.LongStream;
import org.apache.spark.TaskContext;
import org.apache.spark.api.java.JavaRDD;
import scala.Tuple2;

/** Puts demands on their routes, and adds up each slot's loads over the shards. */
final class RoutedLoads {
    private RoutedLoads() {}

    /** The states of a table's demands: a slot each, or with failures each slot of each case in turn. */
    static JavaRDD<SlotLoads> of(DemandTable table, Routing routing, List<FailureRouting.Case> cases) {
        Shared<Topology> topology = table.topology();
        RowPlaces places = table.cells().places();
        RoutingShape shape = topology.get().shape();
        int slots = table.timeline().slots();
        JavaRDD<CellTable.Group> groups = table.byDestination(table.timeline().identity(), routing.destinations());
        JavaRDD<SlotLoads> shares = routing.shards().zipPartitions(groups, (shard, ownGroups) -> {
            Routes[] routes = shard.next();
            Iterator<Demands> columns = Batches.map(
                    ownGroups,
                    group -> routable(group, routes[group.group() - routes[0].destination()], topology.get(), places));
            return cases.isEmpty()
                    ? loadsOf(shape, routes, columns)
                    : new FailureRouting(topology.get().graph().orElseThrow(), routes, columns, slots).through(cases);
        });
        return sumBySlot(shares, Math.max(1, cases.size()) * slots);
    }

    static JavaRDD<SlotLoads> of(Network network, int slots, RoutedTraffic.DemandSource source) {
        RoutingShape shape = network.topology().shape();
        JavaRDD<SlotLoads> shares = network.routing(network.usefulShards())
                .shards()
                .flatMap(routes -> {
                    Iterator<Demands> columns = Batches.map(
                            LongStream.range(0, (long) slots * routes.length).iterator(),
                            k -> source.demands(
                                    (int) (k / routes.length), routes[(int) (k % routes.length)].destination()));
                    return loadsOf(shape, routes, columns);
                });
        return sumBySlot(shares, slots);
    }

    private static Demands routable(CellTable.Group group, Routes routes, Topology topology, RowPlaces places) {
        Cells cells = group.cells();
        for (int k = 0; k < cells.size(); k++) {
            int origin = (int) cells.index(k);
            if (cells.value(k) > 0 && Arrays.binarySearch(routes.unrouted(), origin) >= 0) {
                throw places.error(
                        cells.place(k),
                        topology.describePair(origin, group.group()) + " has a demand of "
                                + Figures.exact(cells.value(k)) + " but no route");
            }
        }
        double[] byOrigin = new double[topology.nodes().size()];
        cells.scatterInto(byOrigin);
        return new Demands(group.slot(), group.group(), byOrigin);
    }

    /** One shard's share of each slot's loads, from columns in order of slot. */
    private static Iterator<SlotLoads> loadsOf(RoutingShape shape, Routes[] routes, Iterator<Demands> columns) {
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
}
