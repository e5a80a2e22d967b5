package io.dualgap.estimate;

import com.esotericsoftware.kryo.DefaultSerializer;
import com.esotericsoftware.kryo.serializers.JavaSerializer;
import io.dualgap.InputException;
import io.dualgap.io.CellTable;
import io.dualgap.io.Ids;
import io.dualgap.io.Timeline;
import io.dualgap.methods.linalg.Statistics;
import io.dualgap.methods.linalg.Vectors;
import io.dualgap.network.Network;
import io.dualgap.network.Shape;
import io.dualgap.network.SlotLoads;
import io.dualgap.network.Topology;
import io.dualgap.partitioning.Ranges;
import io.dualgap.partitioning.Shared;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.storage.StorageLevel;

/**
 * Checked readings, cached on the executors in runs of consecutive slots.
 *
 * @param runs the slots of each partition
 * @param measuredNoise the readings' relative standard error as flow conservation shows it, or NaN if it cannot
 */
record Series(
        Timeline timeline,
        Ranges runs,
        JavaRDD<SlotLoads> slots,
        boolean hasTotals,
        double measuredNoise,
        List<String> warnings)
        implements AutoCloseable {

    /** What one slot's readings amount to. */
    @DefaultSerializer(JavaSerializer.class)
    private record Tally(long loads, long totals, double noise) implements Serializable {}

    /** Parses and checks the readings. {@code cut} says how to cut a given number of slots into runs. */
    static Series load(Network network, Shared<Topology> topology, Readings readings, IntFunction<Ranges> cut) {
        Shape shape = network.topology().shape();
        List<String> warnings = new ArrayList<>();
        try (CellTable loads =
                        CellTable.parse(readings.loads(), cursor -> ReadingFormats.loads(cursor, topology.get()));
                CellTable totals = readings.totals()
                        .map(table -> CellTable.parse(table, cursor -> ReadingFormats.totals(cursor, topology.get())))
                        .orElse(null)) {
            Timeline timeline = new Timeline(loads.times());
            InputException.require(timeline.slots() > 0, noReadings(readings));
            Ranges runs = cut.apply(timeline.slots());
            JavaRDD<CellTable.Group> groups = grouped(loads, timeline.identity(), runs, topology);
            JavaRDD<SlotLoads> slots;
            if (totals == null) {
                slots = groups.mapPartitionsWithIndex((run, own) -> assemble(runs, run, shape, List.of(own)), false);
            } else {
                int[] slotsOfTotals = timeline.requireOverlap(
                        new Timeline(totals.times()),
                        readings.totals().orElseThrow().name());
                long unused = Arrays.stream(slotsOfTotals)
                        .filter(slot -> slot == Ids.ABSENT)
                        .count();
                if (unused > 0) {
                    warnings.add("the totals have " + unused + " times with no loads, which are not estimated");
                }
                slots = groups.zipPartitions(grouped(totals, slotsOfTotals, runs, topology), (own, ownTotals) -> {
                    CellTable.Group first = own.next();
                    return assemble(
                            runs,
                            runs.rangeOf(first.slot()),
                            shape,
                            List.of(List.of(first).iterator(), own, ownTotals));
                });
            }
            return surveyed(timeline, runs, slots, topology, readings, warnings);
        }
    }

    private static JavaRDD<CellTable.Group> grouped(
            CellTable table, int[] slots, Ranges runs, Shared<Topology> topology) {
        return table.grouped(
                slots,
                runs.count(),
                (slot, group) -> runs.rangeOf(slot),
                (group, row) -> "the reading of " + topology.get().describeRow((int) row));
    }

    private static Iterator<SlotLoads> assemble(
            Ranges runs, int run, Shape shape, List<Iterator<CellTable.Group>> sources) {
        List<SlotLoads> slots = IntStream.range(runs.start(run), runs.end(run))
                .mapToObj(slot -> new SlotLoads(slot, Vectors.filled(shape.rows(), Double.NaN)))
                .toList();
        for (Iterator<CellTable.Group> source : sources) {
            source.forEachRemaining(group -> group.cells()
                    .scatterInto(slots.get(group.slot() - runs.start(run)).rows()));
        }
        return slots.iterator();
    }

    private static Series surveyed(
            Timeline timeline,
            Ranges runs,
            JavaRDD<SlotLoads> slots,
            Shared<Topology> topology,
            Readings readings,
            List<String> warnings) {
        slots.persist(StorageLevel.MEMORY_AND_DISK());
        List<Tally> tallies = InputException.unwrapping(
                () -> slots.map(slot -> tally(slot.rows(), topology.get())).collect());
        Shape shape = topology.get().shape();
        long loads = tallies.stream().mapToLong(Tally::loads).sum();
        InputException.require(loads > 0, noReadings(readings));
        warnOfMissing("link readings", loads, (long) timeline.slots() * shape.links(), warnings);
        boolean hasTotals = readings.totals().isPresent();
        if (hasTotals) {
            long totals = tallies.stream().mapToLong(Tally::totals).sum();
            warnOfMissing("node totals", totals, 2L * timeline.slots() * shape.nodes(), warnings);
        }
        double noise = Statistics.median(tallies.stream()
                .mapToDouble(Tally::noise)
                .filter(Double::isFinite)
                .toArray());
        return new Series(timeline, runs, slots, hasTotals, noise, warnings);
    }

    private static Tally tally(double[] rows, Topology topology) {
        int links = topology.links().size();
        return new Tally(
                Arrays.stream(rows, 0, links).filter(Double::isFinite).count(),
                Arrays.stream(rows, links, rows.length).filter(Double::isFinite).count(),
                Conservation.noise(topology, rows));
    }

    private static void warnOfMissing(String what, long present, long expected, List<String> warnings) {
        if (present < expected) {
            warnings.add((expected - present) + " of " + expected + " " + what + " are missing");
        }
    }

    private static String noReadings(Readings readings) {
        return readings.loads().places().first() + ": there are no readings below the header";
    }

    @Override
    public void close() {
        slots.unpersist(false);
    }
}
