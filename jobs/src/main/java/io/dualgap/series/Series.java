package io.dualgap.series;

import io.dualgap.InputException;
import io.dualgap.formats.time.Timeline;
import io.dualgap.methods.linalg.Statistics;
import io.dualgap.methods.linalg.Vectors;
import io.dualgap.methods.shard.Packet;
import io.dualgap.methods.shard.Ranges;
import io.dualgap.network.DemandTable;
import io.dualgap.network.Network;
import io.dualgap.network.TrafficMatrix;
import io.dualgap.partitioning.Shared;
import io.dualgap.partitioning.Sums;
import io.dualgap.telemetry.CounterSource;
import io.dualgap.telemetry.Telemetry;
import io.dualgap.traffic.graph.RoutingShape;
import io.dualgap.traffic.graph.SlotLoads;
import io.dualgap.traffic.graph.Topology;
import io.dualgap.traffic.screening.Conservation;
import io.dualgap.traffic.screening.NodeBalance;
import io.dualgap.traffic.screening.ParallelLinks;
import io.dualgap.traffic.screening.Screening;
import io.dualgap.traffic.screening.SlotReadings;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.storage.StorageLevel;
import org.jspecify.annotations.Nullable;

/**
 * Screened readings, cached on the executors in runs of consecutive slots.
 *
 * @param runs the slots of each partition
 * @param noise the trusted readings' relative standard error as conservation shows it, or NaN if it cannot
 * @param means each row's mean over the {@link #routedSlots}, with gaps filled, or NaN if it was never read
 * @param rerouted the slots whose readings contradict the routing
 */
public record Series(
        Timeline timeline,
        Ranges runs,
        JavaRDD<SlotReadings> slots,
        double noise,
        double[] means,
        BitSet rerouted,
        List<String> warnings)
        implements AutoCloseable {
    private static final int IMBALANCES_TO_SAMPLE = 20_000;

    /** Fewer imbalances than this may mostly come from one wild reading, so they cannot show much noise. */
    private static final int FEW_IMBALANCES = 30;

    private static final double MAX_NOISE_FROM_FEW = 0.03;

    /** Polls at different times leave less imbalance than this. */
    private static final double MAX_NOISE_OF_COUNTERS = 0.1;

    /**
     * With {@code noise} null, it is measured. With 0, only capacities are checked, and conservation is left to the
     * fit.
     */
    public static Series of(
            Telemetry raw,
            Network network,
            Shared<Topology> topology,
            Conservation conservation,
            @Nullable Double noise) {
        RoutingShape shape = network.topology().shape();
        int count = raw.timeline().slots();
        List<String> warnings = new ArrayList<>(raw.warnings());
        Shared<Conservation> law = Shared.of(network.context(), conservation);
        ParallelLinks parallel = ParallelLinks.of(network.topology());
        int reach = Screening.reach(parallel);
        double[] typical = parallel.pooled(survey(raw, shape, warnings));
        Screening screening = new Screening(
                Shared.of(network.context(), topology.get().in(raw.unit())),
                law,
                Shared.of(network.context(), parallel),
                noise != null ? noise : noiseForScreening(imbalances(raw.slots(), law, count)),
                Shared.of(network.context(), typical));
        Ranges runs = raw.runs();
        JavaRDD<SlotReadings> screened = SlotWindows.of(
                        raw.slots(), SlotLoads::slot, runs, slot -> slot - reach, slot -> slot + reach)
                .flatMap(screening::apply);
        TrafficMatrix known = raw.input().known();
        try (DemandTable table = known == null ? null : known.on(network, raw.unit())) {
            JavaRDD<SlotReadings> slots = table == null
                    ? screened
                    : screened.zip(KnownTable.bySlot(table, raw.timeline(), runs))
                            .map(both -> both._1().with(both._2()));
            slots.persist(StorageLevel.MEMORY_AND_DISK());
            Packet sums = new Packet(
                    InputException.unwrapping(() -> Sums.inOrder(slots, Series::tally, 2 * shape.rows() + 1)));
            long suspects = (long) sums.takeOne();
            if (suspects > 0) {
                warnings.add(suspects + " readings are suspect and left out; suspects.csv lists them");
            }
            double[] imbalances = imbalances(
                    slots.filter(slot -> !slot.isInterpolated())
                            .map(slot -> new SlotLoads(slot.slot(), slot.trusted())),
                    law,
                    count);
            double measuredNoise = Statistics.deviationFromMedian(imbalances);
            int[] unbalanced =
                    measuredNoise > MAX_NOISE_OF_COUNTERS ? raw.wrapping() : oftenFaulted(raw.wrapping(), slots, count);
            if (unbalanced.length > 0) {
                warnings.add("the readings do not balance, and "
                        + CounterSource.tooNarrow(network.topology().describeRows(unbalanced)));
            }
            double[] means = Vectors.divide(sums.take(shape.rows()), sums.takeRest());
            return new Series(raw.timeline(), runs, slots, measuredNoise, means, new BitSet(), warnings)
                    .with(RoutingChanges.find(slots, raw, topology, conservation, means), topology);
        }
    }

    /** Those of the rows that are suspect or in conflict in a tenth of the slots or more. */
    private static int[] oftenFaulted(int[] rows, JavaRDD<SlotReadings> slots, int count) {
        if (rows.length == 0) {
            return rows;
        }
        double[] faults = Sums.inOrder(
                slots,
                slot -> Vectors.of(
                        rows.length,
                        k -> slot.findings().stream().anyMatch(finding -> finding.row() == rows[k]) ? 1 : 0),
                rows.length);
        return IntStream.range(0, rows.length)
                .filter(k -> 10 * faults[k] >= count)
                .map(k -> rows[k])
                .toArray();
    }

    private Series with(RoutingChanges changes, Shared<Topology> topology) {
        List<String> all =
                Stream.concat(changes.warnings().stream(), warnings.stream()).toList();
        BitSet covered = changes.slots();
        if (covered.isEmpty()) {
            return new Series(timeline, runs, slots, noise, means, covered, all);
        }
        JavaRDD<SlotReadings> marked = changes.marked(slots, topology).persist(StorageLevel.MEMORY_AND_DISK());
        Packet sums = new Packet(
                Sums.inOrder(marked.filter(slot -> !covered.get(slot.slot())), Series::tally, 2 * means.length + 1));
        close();
        sums.takeOne();
        double[] routedMeans = Vectors.divide(sums.take(means.length), sums.takeRest());
        return new Series(
                timeline,
                runs,
                marked,
                noise,
                covered.cardinality() < timeline.slots() ? routedMeans : means,
                covered,
                all);
    }

    /** The slots that agree with the routing, numbered anew from 0. */
    public JavaRDD<SlotReadings> routedSlots() {
        BitSet covered = rerouted;
        return covered.isEmpty()
                ? slots
                : slots.filter(slot -> !covered.get(slot.slot()))
                        .map(slot -> slot.numbered(
                                slot.slot() - covered.get(0, slot.slot()).cardinality()));
    }

    public int routedCount() {
        return timeline.slots() - rerouted.cardinality();
    }

    /** Counts what is missing, and returns each row's geometric mean, which wild readings hardly move. */
    private static double[] survey(Telemetry raw, RoutingShape shape, List<String> warnings) {
        int rows = shape.rows();
        double[] sums = Sums.inOrder(
                raw.slots(),
                slot -> {
                    double[] tally = new double[3 * rows];
                    for (int row = 0; row < rows; row++) {
                        double reading = slot.rows()[row];
                        tally[row] = Double.isNaN(reading) ? 0 : 1;
                        tally[rows + row] = reading > 0 ? 1 : 0;
                        tally[2 * rows + row] = reading > 0 ? Math.log(reading) : 0;
                    }
                    return tally;
                },
                3 * rows);
        long loads = (long) Arrays.stream(sums, 0, shape.links()).sum();
        long slots = raw.timeline().slots();
        InputException.require(loads > 0, Telemetry.noReadings(raw.input()));
        warnOfMissing("link readings", loads, slots * shape.links(), warnings);
        if (raw.hasTotals()) {
            warnOfMissing(
                    "node totals",
                    (long) Arrays.stream(sums, shape.links(), rows).sum(),
                    2 * slots * shape.nodes(),
                    warnings);
        }
        return IntStream.range(0, rows)
                .mapToDouble(row -> sums[row] == 0
                        ? Double.NaN
                        : sums[rows + row] == 0 ? 0 : Math.exp(sums[2 * rows + row] / sums[rows + row]))
                .toArray();
    }

    private static void warnOfMissing(String what, long present, long expected, List<String> warnings) {
        if (present < expected) {
            warnings.add((expected - present) + " of " + expected + " " + what + " are missing");
        }
    }

    /** The number of suspects, the completed readings, and which of those exist. */
    private static double[] tally(SlotReadings slot) {
        return Packet.of(
                new double[] {
                    (double) slot.findings().stream()
                            .filter(SlotReadings.Finding::leftOut)
                            .count()
                },
                Arrays.stream(slot.completed())
                        .map(reading -> Double.isNaN(reading) ? 0 : reading)
                        .toArray(),
                Arrays.stream(slot.completed())
                        .map(reading -> Double.isNaN(reading) ? 0 : 1)
                        .toArray());
    }

    /** A sample of bounded size, spread over the slots and the nodes. */
    private static double[] imbalances(JavaRDD<SlotLoads> slots, Shared<Conservation> law, int count) {
        int share = Math.max(1, IMBALANCES_TO_SAMPLE / count);
        return Vectors.concat(slots.map(slot -> {
                    double[] all = new NodeBalance(law.get(), slot.rows()).relativeImbalances();
                    return IntStream.range(0, Math.min(share, all.length))
                            .mapToDouble(k -> all[(int) (((long) slot.slot() * share + k) % all.length)])
                            .toArray();
                })
                .collect()
                .toArray(double[][]::new));
    }

    private static double noiseForScreening(double[] imbalances) {
        double measured = imbalances.length == 0 ? 0 : Statistics.deviationFromMedian(imbalances);
        return Math.max(
                Screening.LEAST_NOISE,
                imbalances.length < FEW_IMBALANCES ? Math.min(MAX_NOISE_FROM_FEW, measured) : measured);
    }

    @Override
    public void close() {
        slots.unpersist(false);
    }
}
