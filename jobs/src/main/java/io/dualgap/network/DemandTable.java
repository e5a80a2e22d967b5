package io.dualgap.network;

import io.dualgap.formats.cells.CellTable;
import io.dualgap.formats.output.OutputTable;
import io.dualgap.formats.time.Timeline;
import io.dualgap.methods.Internal;
import io.dualgap.methods.shard.Ranges;
import io.dualgap.methods.shard.SharedValue;
import io.dualgap.partitioning.Shared;
import io.dualgap.text.Ids;
import io.dualgap.traffic.graph.Demands;
import io.dualgap.traffic.graph.Topology;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.sql.Row;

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
    public static OutputTable output(Network network, Timeline timeline, JavaRDD<Demands> columns) {
        SharedValue<Ids> nodes = Shared.of(network.context(), network.topology().nodes());
        SharedValue<Timeline> times = Shared.of(network.context(), timeline);
        JavaRDD<Row> rows = columns.flatMap(column -> rows(column, nodes.get(), times.get()));
        return new OutputTable(network.spark(), OutputTable.schema(timeline, "src", "dst", "demand#"), rows);
    }

    private static Iterator<Row> rows(Demands column, Ids nodes, Timeline timeline) {
        double[] byOrigin = column.byOrigin();
        List<Row> rows = new ArrayList<>(byOrigin.length);
        for (int origin = 0; origin < byOrigin.length; origin++) {
            if (byOrigin[origin] != 0) {
                rows.add(timeline.row(
                        column.slot(), nodes.name(origin), nodes.name(column.destination()), byOrigin[origin]));
            }
        }
        return rows.iterator();
    }
}
