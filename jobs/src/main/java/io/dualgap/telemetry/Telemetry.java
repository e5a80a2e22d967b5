package io.dualgap.telemetry;

import io.dualgap.InputException;
import io.dualgap.formats.cells.CellTable;
import io.dualgap.formats.table.Table;
import io.dualgap.formats.time.Timeline;
import io.dualgap.methods.shard.Ranges;
import io.dualgap.network.TrafficMatrix;
import io.dualgap.partitioning.Shared;
import io.dualgap.text.Ids;
import io.dualgap.text.RateUnit;
import io.dualgap.traffic.graph.SlotLoads;
import io.dualgap.traffic.graph.Topology;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.storage.StorageLevel;
import org.jspecify.annotations.Nullable;

/**
 * The readings as they were given, cached on the executors in runs of consecutive slots.
 *
 * @param unit that of every reading, if the files state one
 * @param wrapping as {@link ReadingSource#wrapping()}
 */
public record Telemetry(
        Timeline timeline,
        Ranges runs,
        JavaRDD<SlotLoads> slots,
        Input input,
        Optional<RateUnit> unit,
        int[] wrapping,
        List<String> warnings)
        implements AutoCloseable {
    /**
     * The tables.
     *
     * @param counters whether they hold octet counters, not rates
     * @param slot the length of the slots to cut counters into, if the polls are not to decide it
     */
    public record Input(
            Table loads,
            @Nullable Table totals,
            @Nullable TrafficMatrix known,
            boolean counters,
            @Nullable Duration slot) {}

    /** Parses the readings. {@code cut} says how to cut a given number of slots into runs. */
    public static Telemetry load(Input input, Shared<Topology> topology, IntFunction<Ranges> cut) {
        ReadingFormats.Cell cell = input.counters ? ReadingFormats::counters : RateCells::bind;
        Table totalsTable = input.totals;
        try (CellTable loadCells =
                        CellTable.parse(input.loads, cursor -> ReadingFormats.loads(cursor, topology.get(), cell));
                CellTable totalCells = totalsTable == null
                        ? null
                        : CellTable.parse(totalsTable, cursor -> ReadingFormats.totals(cursor, topology.get(), cell))) {
            InputException.require(loadCells.timeline().slots() > 0, noReadings(input));
            List<CellTable> tables = totalCells == null ? List.of(loadCells) : List.of(loadCells, totalCells);
            List<RateSource> rates = input.counters ? List.of() : Rates.of(tables, topology);
            ReadingSource loads = input.counters
                    ? new CounterSource(input.loads.name(), loadCells, topology, slotting(input))
                    : rates.get(0);
            Timeline timeline = loads.timeline();
            Ranges runs = cut.apply(timeline.slots());
            List<String> warnings = new ArrayList<>(loadCells.timeline().warnings());
            tables.forEach(table -> warnings.addAll(table.notes()));
            warnings.addAll(loads.warnings());
            IntStream wrapping = loads.wrapping();
            JavaRDD<SlotLoads> slots = loads.readings(timeline.identity(), runs);
            if (totalsTable != null && totalCells != null) {
                ReadingSource totals = loads instanceof CounterSource counters
                        ? new CounterSource(
                                totalsTable.name(), totalCells, topology, (polls, most, interval) -> counters.grid())
                        : rates.get(1);
                int[] shared = timeline.requireOverlap(totals.timeline(), totalsTable.name());
                long unused =
                        Arrays.stream(shared).filter(slot -> slot == Ids.ABSENT).count();
                if (unused > 0) {
                    warnings.add("the totals have " + unused + " times with no loads, which are not estimated");
                }
                warnings.addAll(totalCells.timeline().warnings());
                warnings.addAll(totals.warnings());
                wrapping = IntStream.concat(wrapping, totals.wrapping());
                slots = joined(
                        slots,
                        totals.readings(shared, runs),
                        topology.get().links().size());
            }
            JavaRDD<SlotLoads> cached = slots.persist(StorageLevel.MEMORY_AND_DISK());
            InputException.unwrapping(cached::count);
            return new Telemetry(timeline, runs, cached, input, loads.unit(), wrapping.toArray(), warnings);
        }
    }

    private static CounterSource.Slotting slotting(Input input) {
        String name = input.loads.name();
        Duration slot = input.slot;
        return (polls, most, interval) -> slot == null
                ? PollGrid.of(name, polls, most, interval)
                : PollGrid.every(name, (double) slot.toSeconds(), polls);
    }

    private static JavaRDD<SlotLoads> joined(JavaRDD<SlotLoads> loads, JavaRDD<SlotLoads> totals, int links) {
        return loads.zip(totals).map(both -> {
            System.arraycopy(both._1().rows(), 0, both._2().rows(), 0, links);
            return both._2();
        });
    }

    public static String noReadings(Input input) {
        return input.loads.places().first() + ": there are no readings below the header";
    }

    public boolean hasTotals() {
        return input.totals != null;
    }

    @Override
    public void close() {
        slots.unpersist(false);
    }
}
