package io.dualgap.traffic.prior;

import io.dualgap.methods.Meter;
import io.dualgap.methods.linalg.Statistics;
import io.dualgap.methods.linalg.Vectors;
import io.dualgap.methods.shard.ShardStates;
import io.dualgap.methods.shard.Shards;
import io.dualgap.traffic.pairs.PairModel;
import io.dualgap.traffic.pairs.PairProfile;
import io.dualgap.traffic.pairs.PairShard;
import io.dualgap.traffic.pairs.Passes;
import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.IntFunction;
import java.util.stream.IntStream;

/**
 * Fits each pair's variance v to the readings' {@link Fluctuations}, with the variances kept on the shards. For changes
 * d, a weighting M near the inverse of their covariance Σ(v), and a pair's route a, each step is
 *
 * <pre>
 *   v ← (v² Σ (aᵀ M d)² + k v₀) / (v · samples · aᵀ M Σ M a + k)
 * </pre>
 *
 * <p>With M = Σ⁻¹ its fixed point is the most probable v, where v₀ counts as k samples. With any other M it still
 * equates a statistic with its expectation. Each stretch moves the settled variances a bounded way toward its own, so
 * they end near the median over stretches, which bursts do not reach.
 */
final class VarianceFit<T extends Serializable> implements AutoCloseable {
    /** A sample far out in Σ's metric counts less, as under Student's t with these degrees of freedom. */
    private static final double DEGREES_OF_FREEDOM = 4;

    private final ShardStates<PairShard, Variances> states;
    private final Precision<T> precision;
    private final Meter meter;
    private T moments;
    private long steps;
    private int visits;

    /**
     * How to use one stretch.
     *
     * @param priorSamples k
     * @param reach the greatest change of ln v that the stretch may ask for
     * @param share how much of that change is made
     */
    record Visit(int steps, double priorSamples, double reach, double share) implements Serializable {}

    private record Variances(double[][] settled, double[][] trial) implements Serializable {}

    VarianceFit(Shards<PairShard> shards, PairModel model, Precision<T> precision, Meter meter) {
        this.precision = precision;
        this.meter = meter;
        this.states = shards.states();
        this.moments = states.advance(model, (shard, none, prior) -> {
            double[][] start = start(shard, prior);
            return new ShardStates.Next<>(new Variances(start, start), precision.moments(shard, start, 0));
        });
    }

    /** The variances that a prior implies, up to one factor. */
    static double[][] start(PairShard shard, PairModel model) {
        double[][] variances = new double[shard.destinations()][shard.shape().nodes()];
        for (int k = 0; k < variances.length; k++) {
            double[] column = variances[k];
            Optional<double[]> dispersions = shard.dispersions(k, model);
            shard.prior(k, model, column);
            Arrays.setAll(
                    column,
                    origin -> dispersions.isEmpty()
                            ? Math.pow(column[origin], PairProfile.VARIANCE_POWER)
                            : PairProfile.variance(dispersions.get()[origin], column[origin]));
        }
        return variances;
    }

    int visits() {
        return visits;
    }

    /** Only the variances' proportions are fitted, so the stretch is first brought to their scale. */
    void visit(Fluctuations stretch, Visit visit) {
        double[] expected = precision.rowVariances(moments);
        int[] rows = Vectors.where(expected.length, row -> expected[row] > 0 && stretch.noise()[row] > 0);
        double scale = Statistics.median(Arrays.stream(rows)
                .mapToDouble(row -> stretch.variance(row) / expected[row])
                .filter(ratio -> ratio > 0)
                .toArray());
        if (!(scale > 0)) {
            return;
        }
        double[] noise = Vectors.times(1 / scale, Vectors.select(stretch.noise(), rows));
        List<double[]> changes = Arrays.stream(stretch.changes())
                .map(change -> Vectors.times(1 / Math.sqrt(scale), Vectors.select(change, rows)))
                .toList();
        for (int step = 1; step <= visit.steps; step++) {
            Precision.Weights weights = precision.weights(moments, rows, noise, steps);
            Squares message = new Squares(weighed(changes, weights, rows, expected.length), weights.expected());
            meter.chargePasses(changes.size() + precision.passes());
            moments =
                    states.advance(message, new Step<>(precision, visit, changes.size(), step == visit.steps, ++steps));
        }
        visits++;
    }

    /** Each sample's M d over all rows, times the root of its weight. */
    private static List<double[]> weighed(List<double[]> changes, Precision.Weights weights, int[] rows, int allRows) {
        List<double[]> products = changes.stream().map(weights.inverse()).toList();
        double[] distances = Vectors.of(changes.size(), t -> Vectors.dot(changes.get(t), products.get(t)));
        return IntStream.range(0, changes.size())
                .mapToObj(t -> {
                    double weight = (DEGREES_OF_FREEDOM + weights.distance()) / (DEGREES_OF_FREEDOM + distances[t]);
                    return Vectors.scatter(
                            Vectors.times(Math.sqrt(weight), products.get(t)), rows, new double[allRows]);
                })
                .toList();
    }

    /** What the shards need of a step to square along each route: the weighed samples, and their expectation. */
    private record Squares(List<double[]> samples, Precision.ExpectedSquares expected) implements Serializable {}

    private record Step<T extends Serializable>(
            Precision<T> precision, Visit visit, int samples, boolean last, long number)
            implements ShardStates.Transition<PairShard, Variances, Squares, T> {
        @Override
        public ShardStates.Next<Variances, T> apply(PairShard shard, Optional<Variances> state, Squares message) {
            Variances before = state.orElseThrow();
            IntFunction<double[]> observed = Passes.meanSquaresAlong(shard, message.samples);
            IntFunction<double[]> expected = message.expected.of(shard);
            double[][] next = new double[shard.destinations()][];
            Arrays.setAll(next, k -> updated(before.settled[k], before.trial[k], observed.apply(k), expected.apply(k)));
            return new ShardStates.Next<>(
                    new Variances(last ? next : before.settled, next), precision.moments(shard, next, number));
        }

        private double[] updated(double[] settled, double[] trial, double[] observed, double[] expected) {
            double k = visit.priorSamples / samples;
            double limit = Math.exp(visit.reach);
            double[] next = new double[trial.length];
            for (int origin = 0; origin < next.length; origin++) {
                double v = trial[origin];
                double v0 = settled[origin];
                next[origin] = (v * (v * observed[origin]) + k * v0) / (v * Math.max(0, expected[origin]) + k);
                if (last && v0 > 0) {
                    next[origin] = v0 * Math.pow(Math.max(1 / limit, Math.min(limit, next[origin] / v0)), visit.share);
                }
            }
            return next;
        }
    }

    /** Each shard with its variances, until this is closed. */
    <R> Shards<R> view(ShardStates.View<PairShard, double[][], R> view) {
        return states.view((shard, variances) -> view.of(shard, variances.settled));
    }

    @Override
    public void close() {
        states.close();
    }
}
