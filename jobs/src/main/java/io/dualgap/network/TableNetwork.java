package io.dualgap.network;

import com.esotericsoftware.kryo.DefaultSerializer;
import com.esotericsoftware.kryo.serializers.JavaSerializer;
import io.dualgap.InputException;
import io.dualgap.formats.cells.CellTable;
import io.dualgap.formats.cells.Cells;
import io.dualgap.formats.file.RowPlaces;
import io.dualgap.formats.table.Column;
import io.dualgap.formats.table.Cursor;
import io.dualgap.formats.table.Header;
import io.dualgap.formats.table.Layout;
import io.dualgap.formats.table.Table;
import io.dualgap.methods.Internal;
import io.dualgap.methods.linalg.Vectors;
import io.dualgap.methods.shard.Batches;
import io.dualgap.methods.shard.Ranges;
import io.dualgap.partitioning.Shared;
import io.dualgap.partitioning.SortedShuffle;
import io.dualgap.partitioning.Tasks;
import io.dualgap.text.Ids;
import io.dualgap.text.Quoted;
import io.dualgap.traffic.graph.Routes;
import io.dualgap.traffic.graph.RoutingShape;
import io.dualgap.traffic.graph.TableRoutes;
import io.dualgap.traffic.graph.Topology;
import java.io.Serializable;
import java.util.HashMap;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.atomic.LongAdder;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.spark.api.java.JavaRDD;

/** A network routed by a table. A pair that the table lacks has no route, unless it is a node and itself. */
final class TableNetwork extends Network {
    static final Layout LAYOUT = Layout.requiring(Column.LINK, Column.SRC, Column.DST);
    private static final Column FRACTION = Column.of("fraction", "share", "split", "ratio");
    private static final int ROWS_IN_BATCH = 1 << 20;

    /** Lets a rounded 1 pass, and catches percentages. */
    private static final double MAX_FRACTION = 1.001;

    private final JavaRDD<Batch> batches;
    private final RowPlaces places;
    private final double[] work;

    /** Rows with ids numbered as they came. A share's index is the key of its origin and its link. */
    @DefaultSerializer(JavaSerializer.class)
    private record Batch(Ids nodes, Ids links, Map<Integer, Cells> byDestination, LongAdder blanks)
            implements Serializable {}

    /** The ids in some of the table, with each node's number of rows as a destination, and its empty fractions. */
    @DefaultSerializer(JavaSerializer.class)
    private record Census(Map<String, Long> nodes, Ids links, LongAdder blanks) implements Serializable {
        Census() {
            this(new LinkedHashMap<>(), new Ids(), new LongAdder());
        }

        void add(Batch batch) {
            batch.nodes.names().forEach(node -> nodes.putIfAbsent(node, 0L));
            batch.byDestination.forEach(
                    (node, cells) -> nodes.merge(batch.nodes.name(node), (long) cells.size(), Long::sum));
            batch.links.names().forEach(links::add);
            blanks.add(batch.blanks.sum());
        }

        void add(Census other) {
            other.nodes.forEach((node, count) -> nodes.merge(node, count, Long::sum));
            other.links.names().forEach(links::add);
            blanks.add(other.blanks.sum());
        }
    }

    private TableNetwork(Table table, JavaRDD<Batch> batches, Census census) {
        super(
                table.spark(),
                new Topology(
                        Ids.of(census.nodes.keySet()),
                        census.links,
                        Optional.empty(),
                        Optional.empty(),
                        warnings(table, census)));
        this.batches = batches;
        this.places = table.places();
        this.work = census.nodes.values().stream()
                .mapToDouble(count -> count + census.nodes.size())
                .toArray();
    }

    private TableNetwork(TableNetwork routes, Topology topology) {
        super(routes.spark(), topology);
        this.batches = routes.batches;
        this.places = routes.places;
        this.work = routes.work;
    }

    private static List<String> warnings(Table table, Census census) {
        return census.blanks.sum() == 0
                ? table.checkUnread(FRACTION, Column.LINK, Column.SRC, Column.DST)
                : List.of(table.name() + ": " + census.blanks
                        + " empty fractions are taken as 1; leave out the rows of links that a pair does not use");
    }

    /** With another topology of the same nodes and links. */
    Network with(Topology other) {
        return new TableNetwork(this, other);
    }

    static Network of(Table table) {
        InputException.require(!table.header().has(Column.TIME), table.name() + ": the routing cannot vary with time");
        // A network is never closed, so its rows rest in a shuffle's files, which Spark frees once it is forgotten.
        JavaRDD<Batch> batches =
                SortedShuffle.inPlace(table.mapParts(cursor -> Batches.flatten(() -> nextBatch(cursor))));
        Census whole = new Census();
        InputException.unwrapping(() -> Tasks.collect(Tasks.<Batch, Census>tallied(batches, Census::new, Census::add)))
                .forEach(whole::add);
        InputException.require(whole.links.size() > 0, table.name() + ": there are no routes");
        return new TableNetwork(table, batches, whole);
    }

    private static List<Batch> nextBatch(Cursor cursor) {
        Batch batch = new Batch(new Ids(), new Ids(), new HashMap<>(), new LongAdder());
        int link = cursor.find(Column.LINK);
        int src = cursor.find(Column.SRC);
        int dst = cursor.find(Column.DST);
        int fraction = cursor.find(FRACTION);
        for (int rows = 0; rows < ROWS_IN_BATCH && cursor.next(); rows++) {
            int number = batch.links.add(cursor.id(link));
            long index = SortedShuffle.key(batch.nodes.add(cursor.id(src)), number);
            Cells cells = batch.byDestination.computeIfAbsent(batch.nodes.add(cursor.id(dst)), node -> new Cells());
            boolean empty = cursor.text(fraction).isEmpty();
            double share = empty ? 1 : cursor.nonNegative(fraction);
            if (fraction != Header.ABSENT && empty) {
                batch.blanks.increment();
            } else if (share > MAX_FRACTION) {
                throw cursor.error("the fraction " + Quoted.text(cursor.text(fraction)) + " is above 1");
            }
            cells.add(index, share, cursor.place());
        }
        return batch.links.size() == 0 ? List.of() : List.of(batch);
    }

    @Internal
    @Override
    public double routeBytes(boolean compact) {
        return (Integer.BYTES + Double.BYTES) * Vectors.sum(work);
    }

    @Internal
    @Override
    public Routing routing(int shards, boolean compact) {
        Ranges destinations = Ranges.balanced(work, shards);
        Shared<Topology> topology = Shared.of(context(), topology());
        RoutingShape shape = topology().shape();
        JavaRDD<CellTable.Group> groups = CellTable.grouped(
                batches.flatMap(batch -> renumbered(batch, topology.get())),
                places,
                destinations.count(),
                (slot, destination) -> destinations.rangeOf(destination),
                (destination, index) -> topology.get().describePair((int) (index / shape.links()), destination) + " on "
                        + topology.get().describeRow((int) (index % shape.links())));
        return new Routing(destinations, Tasks.whole(groups, (shard, own) -> {
            Map<Integer, Cells> cells =
                    own.stream().collect(Collectors.toMap(CellTable.Group::group, CellTable.Group::cells));
            return IntStream.range(destinations.start(shard), destinations.end(shard))
                    .mapToObj(d -> routesTo(d, cells.getOrDefault(d, new Cells()), shape))
                    .toArray(Routes[]::new);
        }));
    }

    private static Routes routesTo(int destination, Cells shares, RoutingShape shape) {
        return TableRoutes.of(destination, shares.size(), shares::index, shares::value, shape);
    }

    /** In the whole network's numbers, with origin · links + link as the index. */
    private static Iterator<CellTable.Group> renumbered(Batch batch, Topology topology) {
        int[] nodes =
                batch.nodes.names().stream().mapToInt(topology.nodes()::find).toArray();
        int[] links =
                batch.links.names().stream().mapToInt(topology.links()::find).toArray();
        long width = topology.links().size();
        return batch.byDestination.entrySet().stream()
                .map(shares -> new CellTable.Group(
                        0,
                        nodes[shares.getKey()],
                        shares.getValue()
                                .reindexed(key ->
                                        nodes[SortedShuffle.major(key)] * width + links[SortedShuffle.minor(key)])))
                .iterator();
    }
}
