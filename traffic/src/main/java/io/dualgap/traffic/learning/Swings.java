package io.dualgap.traffic.learning;

import io.dualgap.methods.linalg.Basis;
import io.dualgap.methods.linalg.Vectors;
import io.dualgap.methods.shard.Ranges;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.apache.commons.math3.linear.Array2DRowRealMatrix;
import org.apache.commons.math3.linear.EigenDecomposition;

/**
 * Pairs that swing together, as with the rush hours, break the model of independent changes, and a fit would blame a
 * few of them for it. Under that model and in its metric, changes point every way alike. A swing is a direction that
 * they favour.
 */
final class Swings {
    private static final int MAX_SAMPLES = 300;
    private static final double ROUNDING = 1e-9;

    /** Successive changes share a slot, so this many are worth one independent sample. */
    private static final double DEPENDENCE = 1.3;

    private Swings() {}

    /**
     * How much more alike two sets of changes are than independent pairs would leave them, as a share of that. It is
     * near 0 on backbones, and 7 on a metro.
     */
    static double overlap(Precision.Weights weights, List<double[]> some, List<double[]> others) {
        return meanSquaredCosine(weights.inverse(), thinned(some), thinned(others))
                        / weights.chance().getAsDouble()
                - 1;
    }

    static double meanSquaredCosine(Basis metric, List<double[]> some, List<double[]> others) {
        List<double[]> second = directions(metric, others);
        return directions(metric, some).stream()
                .flatMapToDouble(a -> second.stream().mapToDouble(b -> Math.pow(Vectors.dot(a, b), 2)))
                .average()
                .orElse(0);
    }

    private static List<double[]> directions(Basis metric, List<double[]> changes) {
        return changes.stream()
                .map(change -> Vectors.times(inverseLength(metric, change), metric.pullBack(change)))
                .toList();
    }

    private static double inverseLength(Basis metric, double[] change) {
        double length = Vectors.norm(metric.pullBack(change));
        return length > 0 ? 1 / length : 0;
    }

    private static List<double[]> thinned(List<double[]> changes) {
        Ranges groups = Ranges.even(changes.size(), MAX_SAMPLES);
        return IntStream.range(0, groups.count())
                .mapToObj(group -> changes.get(groups.start(group)))
                .toList();
    }

    /**
     * Shrinks each direction that stands out of chance's spectrum (Marchenko and Pastur, 1967) to the size of the rest.
     * It errs toward too many, as a swing that is left does more harm. Taking one out altogether would say that the
     * pairs along it stand still. Returns nothing if the changes are swings and nothing else.
     */
    static Optional<List<double[]>> removed(Precision.Weights weights, List<double[]> changes) {
        Basis metric = weights.inverse();
        List<double[]> sample = thinned(changes);
        double[][] scaled = sample.stream()
                .map(change -> Vectors.times(inverseLength(metric, change), change))
                .toArray(double[][]::new);
        List<double[]> directions = directions(metric, sample);
        double[][] gram = directions.stream()
                .map(a ->
                        directions.stream().mapToDouble(b -> Vectors.dot(a, b)).toArray())
                .toArray(double[][]::new);
        EigenDecomposition spectrum = new EigenDecomposition(new Array2DRowRealMatrix(gram, false));
        double[] sizes = spectrum.getRealEigenvalues();

        double dimensions = weights.distance();

        double edge = Math.pow(1 + Math.sqrt(dimensions * DEPENDENCE / sample.size()), 2);
        double rest = Vectors.sum(sizes);
        int swings = 0;
        while (swings + 1 <= Math.min(dimensions, sample.size()) / 2
                && sizes[swings] > edge * rest / (dimensions - swings)) {
            rest -= sizes[swings++];
        }
        if (!(rest > ROUNDING * Vectors.sum(sizes))) {
            return Optional.empty();
        }

        List<double[]> calmed = changes.stream().map(double[]::clone).toList();
        for (int k = 0; k < swings; k++) {
            double[] swing = Vectors.times(
                    1 / Math.sqrt(sizes[k]),
                    Vectors.combination(spectrum.getEigenvector(k).toArray(), scaled));
            double[] gauge = metric.apply(swing);
            double excess = 1 - Math.sqrt(rest / (dimensions - swings) / sizes[k]);
            calmed.forEach(change -> Vectors.addScaled(change, -excess * Vectors.dot(gauge, change), swing));
        }
        return Optional.of(calmed);
    }
}
