package io.dualgap.traffic.prior;

import io.dualgap.methods.linalg.Statistics;
import io.dualgap.methods.linalg.Vectors;
import io.dualgap.methods.shard.SharedValue;
import io.dualgap.traffic.graph.Topology;
import io.dualgap.traffic.screening.Screening;
import io.dualgap.traffic.screening.SlotReadings;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;

/**
 * The changes of the readings over a fixed number of slots, within one stretch. If pairs change independently with
 * variances v, these have covariance A diag(v) Aᵀ plus the noise's (Vardi, 1996).
 *
 * @param changes by sample, then by row
 * @param noise the variance that measuring adds to each row's changes; NaN for a row that shows nothing
 */
public record Fluctuations(double[][] changes, double[] noise) {
    /** A short lag shows the quick pairs, and a longer one those whose quick changes the noise hides. */
    static final List<Integer> LAGS = List.of(1, 4);

    private static final int LEAST_SAMPLES = 6;

    /**
     * What a fit to fluctuations needs beside them.
     *
     * @param noise the readings' relative standard error
     */
    public record Setting(SharedValue<Topology> topology, double noise, long seed) implements Serializable {}

    /** Returns nothing if there are too few samples. */
    static Optional<Fluctuations> of(List<SlotReadings> stretch, int lag, double relativeNoise) {
        int rows = stretch.get(0).completed().length;
        List<double[]> changes = new ArrayList<>();
        double[] squares = new double[rows];
        for (int t = 0; t + lag < stretch.size(); t++) {
            double[] before = stretch.get(t).completed();
            double[] after = stretch.get(t + lag).completed();
            double growth = commonGrowth(before, after);
            if (growth > 0
                    && stretch.get(t).isInstructive()
                    && stretch.get(t + lag).isInstructive()) {
                changes.add(Vectors.plus(after, -growth, before));
                Vectors.addScaled(squares, 2, Vectors.multiply(after, after));
            }
        }
        double error = Math.max(Screening.LEAST_NOISE, relativeNoise);
        double[] noise = Vectors.map(squares, sum -> sum > 0 ? error * error * sum / changes.size() : Double.NaN);
        return changes.size() < LEAST_SAMPLES
                ? Optional.empty()
                : Optional.of(new Fluctuations(changes.toArray(double[][]::new), noise));
    }

    /** All pairs rise and fall with the day together, which says nothing of any one. */
    private static double commonGrowth(double[] before, double[] after) {
        return Statistics.median(Arrays.stream(Vectors.divide(after, before))
                .filter(Double::isFinite)
                .toArray());
    }

    /** A robust variance of one row's changes. */
    double variance(int row) {
        double deviation = Statistics.deviationFromMedian(Arrays.stream(changes)
                .mapToDouble(change -> Math.abs(change[row]))
                .toArray());
        return deviation * deviation;
    }
}
