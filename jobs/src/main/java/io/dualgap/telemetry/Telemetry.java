package io.dualgap.telemetry;

import io.dualgap.InputException;
import io.dualgap.formats.cells.CellTable;
import io.dualgap.formats.table.Table;
import io.dualgap.formats.time.Timeline;
import io.dualgap.methods.shard.Ranges;
import io.dualgap.methods.shard.Resources;
import io.dualgap.network.TrafficMatrix;
import io.dualgap.partitioning.Shared;
import io.dualgap.partitioning.Tasks;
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
        Tables input,
        Optional<RateUnit> unit,
        int[] wrapping,
        List<String> warnings)
        implements AutoCloseable {
    /**
     * The tables.
     *
     * @param counters present if they hold octet counters, not rates
     */
    public record Tables(
            Table loads, Optional<Table> totals, Optional<TrafficMatrix> known, Optional<Counters> counters) {
        public InputException noReadings() {
            return new InputException(loads.places().first() + ": there are no readings below the header");
        }
    }

    /** How counters are cut into slots: of a given length, or else as the polls fall. */
    public record Counters(Optional<Duration> slot) {
        CounterSource.Slotting slotting(String name) {
            return (polls, most, interval) -> slot.map(
                            length -> PollGrid.every(name, (double) length.toSeconds(), polls))
                    .orElseGet(() -> PollGrid.of(name, polls, most, interval));
        }
    }

    /** Parses the readings. {@code cut} says how to cut a given number of slots into runs. */
    public static Telemetry parse(Tables input, Shared<Topology> topology, IntFunction<Ranges> cut) {
        ReadingFormats.Cell cell = input.counters.isPresent()
                ? cursor -> column -> ReadingFormats.counter(cursor, column)
                : RateCells::bind;
        try (Resources parsed = new Resources()) {
            List<CellTable> tables = new ArrayList<>();
            tables.add(parsed.keep(CellTable.parse(
                    input.loads,
                    cursor -> ReadingFormats.rowReader(cursor, new SeriesNames.Links(topology.get()), cell))));
            input.totals.ifPresent(totals -> tables.add(parsed.keep(CellTable.parse(
                    totals, cursor -> ReadingFormats.rowReader(cursor, new SeriesNames.Nodes(topology.get()), cell)))));
            CellTable loadCells = tables.get(0);
            if (loadCells.timeline().slots() == 0) {
                throw input.noReadings();
            }
            List<RateSource> rates = input.counters.isPresent() ? List.of() : RateAlignment.of(tables, topology);
            ReadingSource loads = input.counters.isPresent()
                    ? new CounterSource(
                            loadCells, topology, input.counters.get().slotting(loadCells.name()))
                    : rates.get(0);
            Timeline timeline = loads.timeline();
            Ranges runs = cut.apply(timeline.slots());
            List<String> warnings = new ArrayList<>(loadCells.timeline().warnings());
            tables.forEach(table -> warnings.addAll(table.notes()));
            warnings.addAll(loads.warnings());
            IntStream wrapping = loads.wrapping();
            JavaRDD<SlotLoads> slots = loads.readings(timeline.identity(), runs);
            if (input.totals.isPresent()) {
                CellTable totalCells = tables.get(1);
                ReadingSource totals = loads instanceof CounterSource counters
                        ? new CounterSource(totalCells, topology, (polls, most, interval) -> counters.grid())
                        : rates.get(1);
                int[] shared = timeline.requireOverlap(totals.timeline(), totalCells.name());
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
            InputException.unwrapping(() -> Tasks.overEach(cached, SlotLoads::slot));
            return new Telemetry(timeline, runs, cached, input, loads.unit(), wrapping.toArray(), warnings);
        }
    }

    private static JavaRDD<SlotLoads> joined(JavaRDD<SlotLoads> loads, JavaRDD<SlotLoads> totals, int links) {
        return loads.zip(totals).map(both -> {
            System.arraycopy(both._1().rows(), 0, both._2().rows(), 0, links);
            return both._2();
        });
    }

    public boolean hasTotals() {
        return input.totals.isPresent();
    }

    @Override
    public void close() {
        slots.unpersist(false);
    }
}
