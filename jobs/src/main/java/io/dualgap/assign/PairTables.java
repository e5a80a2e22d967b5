package io.dualgap.assign;

import io.dualgap.InputException;
import io.dualgap.formats.cells.CellTable;
import io.dualgap.formats.cells.Cells;
import io.dualgap.formats.file.RowPlaces;
import io.dualgap.formats.output.OutputTable;
import io.dualgap.formats.table.Column;
import io.dualgap.formats.table.Table;
import io.dualgap.methods.linalg.Vectors;
import io.dualgap.methods.shard.Resources;
import io.dualgap.partitioning.Shared;
import io.dualgap.partitioning.SparkShards;
import io.dualgap.partitioning.Tasks;
import io.dualgap.partitioning.checkpoint.Fingerprint;
import io.dualgap.text.Figures;
import io.dualgap.text.Ids;
import io.dualgap.text.Quoted;
import io.dualgap.traffic.equilibrium.Logit;
import io.dualgap.traffic.equilibrium.Origins;
import io.dualgap.traffic.equilibrium.RouteChoice;
import io.dualgap.traffic.equilibrium.Trips;
import io.dualgap.traffic.graph.Graph;
import io.dualgap.traffic.trips.TripEnds;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.RowFactory;
import org.apache.spark.sql.SparkSession;

/** Tables with a number for each pair, read into shards of origins and written from them. */
final class PairTables {
    private PairTables() {}

    /**
     * Parses {@code src,dst,value}, and gives each shard's origins. The result is cached until {@code kept} is closed.
     *
     * @param nothing the value that leaves a pair out
     */
    private static JavaRDD<List<CellTable.Group>> groups(
            Table table, Column value, double nothing, Shared<Ids> nodes, int shards, Resources kept) {
        CellTable cells = kept.keep(CellTable.parse(table, cursor -> {
            int src = cursor.find(Column.SRC);
            int dst = cursor.find(Column.DST);
            int column = cursor.find(value);
            return sink -> {
                double number = nothing == 0 ? cursor.nonNegative(column) : cursor.nonNegativeOrInfinite(column);
                if (number != nothing) {
                    sink.add(cursor.id(src, nodes.get(), "node"), cursor.id(dst, nodes.get(), "node"), number);
                }
            };
        }));
        InputException.require(
                cells.timeline().slots() == 1,
                table.name() + ": expected one matrix, but there are "
                        + cells.timeline().slots());
        return cells.grouped(
                        cells.timeline().identity(),
                        shards,
                        (slot, origin) -> (int) ((origin * 0.6180339887498949 % 1) * shards),
                        (origin, destination) -> describe(nodes.get(), origin, (int) destination))
                .glom();
    }

    private static String describe(Ids nodes, int origin, int destination) {
        return "the pair " + Quoted.text(nodes.name(origin)) + " to " + Quoted.text(nodes.name(destination));
    }

    private static Trips trips(CellTable.Group group, IntPredicate wanted) {
        Cells cells = group.cells();
        int[] chosen = Vectors.where(cells.size(), k -> wanted.test((int) cells.index(k)));
        return new Trips(
                group.group(),
                Arrays.stream(chosen).map(k -> (int) cells.index(k)).toArray(),
                Vectors.at(chosen, cells::value));
    }

    /** Reads a matrix of trips, and refuses a pair that has no route. */
    static SparkShards<Origins> demands(
            Table table, RoadNetwork network, RouteChoice choice, int shards, Resources kept) {
        JavaSparkContext context =
                JavaSparkContext.fromSparkContext(table.spark().sparkContext());
        Shared<Ids> nodes = Shared.of(context, network.topology.nodes());
        Shared<Graph> graph = Shared.of(context, network.graph);
        RowPlaces places = table.places();
        String limit = choice instanceof Logit logit
                ? " of at most " + logit.longest() + " links (--max-links)"
                : network.open.length < network.all.links() ? " on open links" : "";
        JavaRDD<List<CellTable.Group>> parts = groups(table, Column.DEMAND, 0, nodes, shards, kept);
        JavaRDD<Origins> origins = Tasks.whole(parts, (index, only) -> {
            List<CellTable.Group> groups = only.get(0);
            RouteChoice.Loader loader = choice.on(graph.get(), graph.get().weights());
            for (CellTable.Group group : groups) {
                double[] costs = loader.costsFrom(group.group());
                Cells cells = group.cells();
                for (int k = 0; k < cells.size(); k++) {
                    if (Double.isInfinite(costs[(int) cells.index(k)])) {
                        throw places.error(
                                cells.place(k),
                                describe(nodes.get(), group.group(), (int) cells.index(k)) + " has "
                                        + Figures.show(cells.value(k)) + " trips but no route" + limit);
                    }
                }
            }
            Trips[] trips =
                    groups.stream().map(group -> trips(group, node -> true)).toArray(Trips[]::new);
            return new Origins(index, graph.get(), trips, trips);
        });
        return kept.keep(InputException.unwrapping(() -> SparkShards.cache(origins)));
    }

    /** Reads the costs between zones that send trips and zones that receive them. */
    static SparkShards<Trips[]> costs(
            Table table, Column cost, Shared<Ids> nodes, TripEnds ends, int shards, Resources kept) {
        JavaRDD<Trips[]> origins = groups(table, cost, Double.POSITIVE_INFINITY, nodes, shards, kept)
                .map(groups -> groups.stream()
                        .filter(group -> ends.departures()[group.group()] > 0)
                        .map(group -> trips(group, node -> ends.arrivals()[node] > 0))
                        .toArray(Trips[]::new));
        return kept.keep(InputException.unwrapping(() -> SparkShards.cache(origins)));
    }

    static long fingerprint(JavaRDD<Trips[]> shards) {
        return Fingerprint.ofAll(
                shards,
                all -> Arrays.stream(all)
                        .mapToLong(trips -> new Fingerprint()
                                .add(trips.origin())
                                .add(Arrays.hashCode(trips.destinations()))
                                .addNumbers(trips.values())
                                .value())
                        .sum());
    }

    /** The table {@code src,dst,column}. */
    static OutputTable table(SparkSession spark, Ids ids, String column, JavaRDD<Trips[]> shards) {
        Shared<Ids> nodes = Shared.of(JavaSparkContext.fromSparkContext(spark.sparkContext()), ids);
        JavaRDD<Row> rows = shards.flatMap(all -> Arrays.asList(all).iterator())
                .flatMap(trips -> IntStream.range(0, trips.values().length)
                        .mapToObj(k -> RowFactory.create(
                                nodes.get().name(trips.origin()),
                                nodes.get().name(trips.destinations()[k]),
                                trips.values()[k]))
                        .iterator());
        return new OutputTable(spark, OutputTable.schema("src", "dst", column + "#"), rows);
    }
}
