package io.dualgap.traffic.screening;

import io.dualgap.methods.shard.Batches;
import io.dualgap.methods.shard.SharedValue;
import io.dualgap.traffic.graph.SlotLoads;
import io.dualgap.traffic.graph.Topology;
import java.io.Serializable;
import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Turns a slot's raw readings into what is fitted.
 *
 * @param noise the readings' relative standard error, or 0 if the user holds them exact
 * @param typical each row's level over the series, or NaN where gaps cannot be filled
 */
public record Screening(
        SharedValue<Topology> topology,
        SharedValue<Conservation> law,
        SharedValue<ParallelLinks> parallel,
        double noise,
        SharedValue<double[]> typical)
        implements Serializable {
    /** Softer than this, a fit gains no accuracy that a counter has and takes far more passes. */
    public static final double LEAST_NOISE = 1e-3;

    /** The relative error of loads that are taken from the slots near by. */
    private static final double DOUBT_OF_INTERPOLATION = 0.1;

    /**
     * How many slots to each side a slot's screening depends on: its neighbours, and those that they were pooled with.
     */
    public static int reach(ParallelLinks parallel) {
        return parallel.isEmpty() ? ExpectedLoads.REACH : 2 * ExpectedLoads.REACH;
    }

    /** Screens a run's own slots. */
    public Iterator<SlotReadings> screen(SlotWindow<SlotLoads> run) {
        List<SlotLoads> given = run.slots();
        List<SlotLoads> pooled = IntStream.range(0, given.size())
                .mapToObj(slot -> parallel.get().pooled(given, slot, law.get()))
                .toList();
        return Batches.map(
                IntStream.range(run.first(), run.end()).iterator(),
                own -> parallel.get()
                        .spread(screened(pooled, own, given.get(own).rows()), given, own));
    }

    /** {@code slots} are consecutive and pooled, and {@code own} is a position among them. */
    private SlotReadings screened(List<SlotLoads> slots, int own, double[] given) {
        double[] measured = slots.get(own).rows();
        Topology network = topology.get();
        ExpectedLoads expected = ExpectedLoads.at(slots, own);
        double error = Math.max(Screening.LEAST_NOISE, noise);
        OutlierScreen screen = new OutlierScreen(law.get(), error, measured, expected);
        network.graph()
                .ifPresent(graph -> screen.checkCapacities(parallel.get().pooledCapacities(graph.capacities(), given)));
        double[] doubts = new double[0];
        if (noise > 0) {
            screen.checkConservation();
            doubts = screen.nameConflicts(network);
        }
        double[] trusted = Arrays.equals(screen.trusted(), measured) ? measured : screen.trusted();
        double[] completed = GapFilling.filled(
                trusted, expected, typicalBeside(screen.findings(), measured, expected), law.get(), error);
        boolean unread = Arrays.stream(given, 0, network.links().size()).allMatch(Double::isNaN);
        if (unread) {
            doubts = Arrays.copyOf(doubts, measured.length);
            for (int row = 0; row < measured.length; row++) {
                doubts[row] = Double.isNaN(trusted[row]) ? DOUBT_OF_INTERPOLATION : doubts[row];
            }
            trusted = completed;
        }
        return new SlotReadings(
                slots.get(own).slot(),
                measured,
                trusted,
                doubts,
                completed,
                List.copyOf(screen.findings()),
                KnownPairs.NONE,
                unread ? SlotReadings.Standing.INTERPOLATED : SlotReadings.Standing.READ);
    }

    /** A series in which a reading is always as wild as here cannot say what it should be. */
    private double[] typicalBeside(List<SlotReadings.Finding> findings, double[] measured, ExpectedLoads expected) {
        double[] levels = findings.isEmpty() ? typical.get() : typical.get().clone();
        for (SlotReadings.Finding finding : findings) {
            int row = finding.row();
            double usual = Double.isNaN(expected.levels()[row]) ? levels[row] : expected.levels()[row];
            if (finding.leftOut() && usual <= 2 * measured[row] && measured[row] <= 2 * usual) {
                levels[row] = Double.NaN;
            }
        }
        return levels;
    }
}
