package io.dualgap.network;

import io.dualgap.formats.cells.CellTable;
import io.dualgap.formats.output.ColumnBatch;
import io.dualgap.formats.output.ColumnTable;
import io.dualgap.formats.output.OutputTable;
import io.dualgap.formats.table.Table;
import io.dualgap.formats.time.Timeline;
import io.dualgap.methods.Internal;
import io.dualgap.methods.shard.Ranges;
import io.dualgap.partitioning.Shared;
import io.dualgap.text.Ids;
import io.dualgap.text.RateUnit;
import io.dualgap.traffic.graph.Demands;
import io.dualgap.traffic.graph.Topology;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.sql.types.MetadataBuilder;
import org.apache.spark.sql.types.StructField;
import org.apache.spark.sql.types.StructType;

/** A parsed traffic matrix. Each group of cells is one destination at one time, indexed by origin. */
@Internal
public record DemandTable(String name, CellTable cells, Shared<Topology> topology) implements AutoCloseable {
    public Timeline timeline() {
        return cells.timeline();
    }

    /** The groups of each range of destinations, in order of slot, as {@link CellTable#grouped} gives them. */
    public JavaRDD<CellTable.Group> byDestination(int[] slots, Ranges destinations) {
        return cells.grouped(
                slots, destinations.count(), (slot, destination) -> destinations.rangeOf(destination), pairs());
    }

    /** For each destination of each range, its groups in order of slot. */
    public JavaRDD<List<CellTable.Group>> overTime(Ranges destinations) {
        return cells.overTime(destinations.count(), destinations::rangeOf, pairs());
    }

    /** Names a cell's pair of nodes. */
    public CellTable.Naming pairs() {
        Shared<Topology> names = topology;
        return (destination, origin) -> names.get().describePair((int) origin, destination);
    }

    @Override
    public void close() {
        cells.close();
    }

    /** The table {@code [time],src,dst,demand}, without its zero rows. */
    public static ColumnTable output(Network network, Timeline timeline, JavaRDD<Demands> columns) {
        boolean timed = timeline.isTimed();
        return byPair(network, timeline, List.of("demand"), columns.map(column -> nonzero(column, timed)));
    }

    /** Its Dataset notes the unit of the demands, for {@link TrafficMatrix} to find. */
    public static ColumnTable output(Network network, Timeline timeline, JavaRDD<Demands> columns, RateUnit unit) {
        ColumnTable plain = output(network, timeline, columns);
        StructField[] fields = plain.schema().fields().clone();
        StructField demand = fields[fields.length - 1];
        fields[fields.length - 1] = new StructField(
                demand.name(),
                demand.dataType(),
                demand.nullable(),
                new MetadataBuilder().putString(Table.UNIT, unit.toString()).build());
        return new ColumnTable(plain.spark(), new StructType(fields), plain.names(), plain.batches());
    }

    /** A table {@code [time],src,dst} with some columns of numbers, from what {@link #batch} makes. */
    public static ColumnTable byPair(
            Network network, Timeline timeline, List<String> numbers, JavaRDD<ColumnBatch> batches) {
        Ids nodes = network.topology().nodes();
        return ColumnTable.of(
                network.spark(),
                OutputTable.schema(
                        timeline,
                        Stream.concat(Stream.of("src", "dst"), numbers.stream().map(name -> name + "#"))
                                .toArray(String[]::new)),
                timeline.isTimed() ? List.of(timeline.times(), nodes, nodes) : List.of(nodes, nodes),
                batches);
    }

    /** The rows from every origin to a column's destination: its demands, and more numbers. */
    public static ColumnBatch batch(Demands column, boolean timed, List<double[]> more) {
        int[] origins = IntStream.range(0, column.byOrigin().length).toArray();
        return batch(
                column,
                timed,
                origins,
                origins.length,
                Stream.concat(Stream.of(column.byOrigin()), more.stream()).toArray(double[][]::new));
    }

    private static ColumnBatch batch(Demands column, boolean timed, int[] origins, int size, double[]... numbers) {
        int[] destination = {column.destination()};
        return new ColumnBatch(
                size,
                timed ? new int[][] {{column.slot()}, origins, destination} : new int[][] {origins, destination},
                numbers);
    }

    private static ColumnBatch nonzero(Demands column, boolean timed) {
        double[] byOrigin = column.byOrigin();
        int[] origins = new int[byOrigin.length];
        double[] demands = new double[byOrigin.length];
        int size = 0;
        for (int origin = 0; origin < byOrigin.length; origin++) {
            if (byOrigin[origin] != 0) {
                origins[size] = origin;
                demands[size++] = byOrigin[origin];
            }
        }
        return batch(column, timed, origins, size, demands);
    }
}
