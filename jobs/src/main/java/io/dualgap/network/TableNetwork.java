package io.dualgap.network;

import com.esotericsoftware.kryo.DefaultSerializer;
import com.esotericsoftware.kryo.serializers.JavaSerializer;
import io.dualgap.InputException;
import io.dualgap.formats.cells.CellTable;
import io.dualgap.formats.cells.Cells;
import io.dualgap.formats.table.Column;
import io.dualgap.formats.table.Cursor;
import io.dualgap.formats.table.Layout;
import io.dualgap.formats.table.Table;
import io.dualgap.methods.Internal;
import io.dualgap.methods.linalg.Vectors;
import io.dualgap.methods.shard.Ranges;
import io.dualgap.partitioning.Shared;
import io.dualgap.text.Ids;
import io.dualgap.text.Quoted;
import io.dualgap.traffic.graph.Routes;
import io.dualgap.traffic.graph.RoutingShape;
import io.dualgap.traffic.graph.TableRoutes;
import io.dualgap.traffic.graph.Topology;
import java.io.Serializable;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.apache.spark.api.java.JavaRDD;

/** A network routed by a table. A pair that the table lacks has no route, unless it is a node and itself. */
final class TableNetwork extends Network {
    static final Layout LAYOUT = Layout.requiring(Column.LINK, Column.SRC, Column.DST);

    private static final Column FRACTION = Column.of("fraction", "share", "split", "ratio");

    /** Lets a rounded 1 pass, and catches percentages. */
    private static final double MAX_FRACTION = 1.001;

    private final Table table;
    private final double[] work;

    /** The ids in one part of the table, with each node's number of rows as a destination. */
    @DefaultSerializer(JavaSerializer.class)
    private record Census(Map<String, Long> nodes, Set<String> links) implements Serializable {}

    private TableNetwork(Table table, Topology topology, double[] work) {
        super(table.spark(), topology);
        this.table = table;
        this.work = work;
    }

    static Network of(Table table) {
        InputException.require(!table.header().has(Column.TIME), table.name() + ": the routing cannot vary with time");
        Map<String, Long> entries = new LinkedHashMap<>();
        Ids links = new Ids();
        for (Census census : InputException.unwrapping(() ->
                table.mapParts(cursor -> List.of(count(cursor)).iterator()).collect())) {
            census.nodes().forEach((node, count) -> entries.merge(node, count, Long::sum));
            census.links().forEach(links::add);
        }
        InputException.require(links.size() > 0, table.name() + ": there are no routes");
        double[] work = entries.values().stream()
                .mapToDouble(count -> count + entries.size())
                .toArray();
        return new TableNetwork(
                table,
                new Topology(
                        Ids.of(entries.keySet()),
                        links,
                        Optional.empty(),
                        Optional.empty(),
                        table.checkMisnamed(FRACTION)),
                work);
    }

    private static Census count(Cursor cursor) {
        Census census = new Census(new LinkedHashMap<>(), new LinkedHashSet<>());
        int link = cursor.find(Column.LINK);
        int src = cursor.find(Column.SRC);
        int dst = cursor.find(Column.DST);
        while (cursor.next()) {
            census.links().add(cursor.id(link));
            census.nodes().putIfAbsent(cursor.id(src), 0L);
            census.nodes().merge(cursor.id(dst), 1L, Long::sum);
        }
        return census;
    }

    @Internal
    @Override
    public double routeBytes() {
        return (Integer.BYTES + Double.BYTES) * Vectors.sum(work);
    }

    @Internal
    @Override
    public Routing routing(int shards) {
        Ranges destinations = Ranges.balanced(work, shards);
        Shared<Topology> topology = Shared.of(context(), topology());
        RoutingShape shape = topology().shape();
        // The cells are checked now and read again for the shuffle, so that nothing but the shards stays cached.
        CellTable parsed = CellTable.parse(table, cursor -> rowReader(cursor, topology.get()));
        parsed.close();
        JavaRDD<Routes[]> routes = parsed.grouped(
                        new int[] {0},
                        destinations.count(),
                        (slot, destination) -> destinations.rangeOf(destination),
                        (destination, index) -> topology.get().describePair((int) (index / shape.links()), destination)
                                + " on " + topology.get().describeRow((int) (index % shape.links())))
                .mapPartitionsWithIndex(
                        (shard, groups) -> {
                            Map<Integer, Cells> cells = new HashMap<>();
                            groups.forEachRemaining(group -> cells.put(group.group(), group.cells()));
                            Routes[] built = IntStream.range(destinations.start(shard), destinations.end(shard))
                                    .mapToObj(d -> {
                                        Cells own = cells.getOrDefault(d, new Cells());
                                        return TableRoutes.of(d, own.size(), own::index, own::value, shape);
                                    })
                                    .toArray(Routes[]::new);
                            return List.<Routes[]>of(built).iterator();
                        },
                        false);
        return new Routing(destinations, routes);
    }

    private static Consumer<CellTable.Sink> rowReader(Cursor cursor, Topology topology) {
        int link = cursor.find(Column.LINK);
        int src = cursor.find(Column.SRC);
        int dst = cursor.find(Column.DST);
        int fraction = cursor.find(FRACTION);
        return sink -> {
            double share = cursor.text(fraction).isEmpty() ? 1 : cursor.nonNegative(fraction);
            if (share > MAX_FRACTION) {
                throw cursor.error("the fraction " + Quoted.text(cursor.text(fraction)) + " is above 1");
            }
            long origin = cursor.id(src, topology.nodes(), "node");
            long index = origin * topology.links().size() + cursor.id(link, topology.links(), "link");
            sink.add(cursor.id(dst, topology.nodes(), "node"), index, share);
        };
    }
}
