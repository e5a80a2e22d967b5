package io.dualgap.network;

import io.dualgap.io.CellTable;
import io.dualgap.io.Timeline;
import io.dualgap.methods.Internal;
import io.dualgap.partitioning.Ranges;
import io.dualgap.partitioning.Shared;
import java.util.List;
import org.apache.spark.api.java.JavaRDD;

/** A parsed traffic matrix. Each group of cells is one destination at one time, indexed by origin. */
@Internal
public record DemandTable(String name, CellTable cells, Shared<Topology> topology) implements AutoCloseable {
    public Timeline timeline() {
        return cells.timeline();
    }

    /** The groups of each range of destinations, in order of slot, as {@link CellTable#grouped} gives them. */
    public JavaRDD<CellTable.Group> byDestination(int[] slots, Ranges destinations) {
        Shared<Topology> names = topology;
        return cells.grouped(
                slots,
                destinations.count(),
                (slot, destination) -> destinations.rangeOf(destination),
                (destination, origin) -> names.get().describePair((int) origin, destination));
    }

    /** For each destination of each range, its groups in order of slot. */
    public JavaRDD<List<CellTable.Group>> overTime(Ranges destinations) {
        Shared<Topology> names = topology;
        return cells.overTime(
                destinations.count(),
                destinations::rangeOf,
                (destination, origin) -> names.get().describePair((int) origin, destination));
    }

    @Override
    public void close() {
        cells.close();
    }
}
