package io.dualgap.telemetry;

import io.dualgap.io.CellTable;
import io.dualgap.io.Cursor;
import io.dualgap.io.Timeline;
import io.dualgap.network.SlotLoads;
import io.dualgap.network.Topology;
import io.dualgap.partitioning.Ranges;
import io.dualgap.partitioning.Shared;
import java.util.List;
import org.apache.spark.api.java.JavaRDD;

/** Readings that are rates already. */
record RateSource(CellTable cells, Shared<Topology> topology) implements ReadingSource {
    /** Pollers write −1 where they got no answer. */
    static void read(Cursor cursor, int column, int row, CellTable.Sink sink) {
        double value = cursor.numberOrNaN(column);
        sink.add(0, row, value < 0 ? Double.NaN : value);
    }

    @Override
    public Timeline timeline() {
        return cells.timeline();
    }

    @Override
    public JavaRDD<SlotLoads> readings(int[] slots, Ranges runs) {
        Shared<Topology> names = topology;
        return cells.grouped(
                        slots,
                        runs.count(),
                        (slot, group) -> runs.rangeOf(slot),
                        (group, row) -> "the reading of " + names.get().describeRow((int) row))
                .mapPartitionsWithIndex(
                        (run, groups) -> {
                            List<SlotLoads> own =
                                    ReadingSource.blank(runs, run, names.get().shape());
                            groups.forEachRemaining(group -> group.cells()
                                    .scatterInto(own.get(group.slot() - runs.start(run))
                                            .rows()));
                            return own.iterator();
                        },
                        false);
    }

    @Override
    public List<String> warnings() {
        return List.of();
    }
}
