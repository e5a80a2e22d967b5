package io.dualgap.traffic.learning;

import io.dualgap.methods.kernel.Exponential;
import io.dualgap.methods.linalg.Vectors;
import io.dualgap.methods.shard.ShardStates;
import io.dualgap.traffic.pairs.PairShard;
import io.dualgap.traffic.prior.Constant;
import io.dualgap.traffic.prior.Setting;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;
import java.util.function.BiFunction;
import java.util.function.IntFunction;
import java.util.stream.IntStream;

/**
 * One step of a {@link VarianceFit} on a shard. Each stretch's variances move by its {@link Scores}, from the usual
 * ones. Those then move toward the stretches', by a bounded amount for each, so that bursts do not decide them.
 *
 * @param trend as it now is
 * @param shifts how each class of the trend has just moved, in logarithms
 * @param pulls the part of that move which pairs follow, as far as the readings do not show them
 * @param apart whether the two halves of the stretches are fitted apart
 */
record VarianceStep(
        List<Scores> stretches, Trend trend, double[] shifts, double[] pulls, boolean apart, Setting setting)
        implements Serializable {
    /** The most that a stretch may ask of ln v, and that a step moves it. */
    private static final double REACH = 1;

    /** The plain step falls short, as a pair's neighbours move the other way. */
    private static final double OVER_RELAXATION = 1.6;

    /** No variance falls further below its trend, in logarithms. */
    private static final double DEPTH = 20;

    /**
     * What the trend is fitted to.
     *
     * @param seen by class, with each pair counting as far as it rests on the trend
     * @param clear like {@code due}, with each pair counting as far as the readings show it, too
     * @param departure Σ weight · ln(usual / trend)
     * @param allSeen over all pairs, each counting in full
     */
    record Sums(
            double[] seen, double[] due, double[] clear, double departure, double weight, double allSeen, double allDue)
            implements Serializable {}

    ShardStates.Next<Variances, Sums> apply(PairShard shard, Variances before) {
        IntFunction<Trend.Column> trends = trend.columnsOf(shard);
        Sums classes =
                new Sums(new double[Trend.CLASSES], new double[Trend.CLASSES], new double[Trend.CLASSES], 0, 0, 0, 0);
        double departure = 0;
        double weight = 0;
        double allSeen = 0;
        double allDue = 0;
        List<BiFunction<Integer, double[], Scores.Column>> scoring =
                stretches.stream().map(stretch -> stretch.on(shard)).toList();
        List<Variances.Column> after = new ArrayList<>();
        for (int k = 0; k < shard.destinations(); k++) {
            Variances.Column old = before.columns().get(k);
            Trend.Column base = trends.apply(k);
            List<Scores.Column> scores = new ArrayList<>();
            for (BiFunction<Integer, double[], Scores.Column> stretch : scoring) {
                scores.add(stretch.apply(k, Variances.widened(old.local()[scores.size()])));
            }
            Variances.Column next = moved(old, base, scores);
            after.add(next);
            for (Scores.Column stretch : scores) {
                allSeen += Vectors.sum(stretch.seen());
                allDue += Vectors.sum(stretch.due());
            }
            tally(scores, base.classes(), classes);
            double[] weights = Vectors.map(base.levels(), Math::sqrt);
            departure += Vectors.dot(weights, Variances.widened(next.usual()));
            weight += Vectors.sum(weights);
        }
        return new ShardStates.Next<>(
                new Variances(after),
                new Sums(classes.seen, classes.due, classes.clear, departure, weight, allSeen, allDue));
    }

    private void tally(List<Scores.Column> scores, int[] classes, Sums sums) {
        double priorSlots = setting.of(Constant.PRIOR_SLOTS);
        for (int s = 0; s < scores.size(); s++) {
            for (int origin = 0; origin < classes.length; origin++) {
                double due = scores.get(s).due()[origin];
                double hidden = priorSlots / (due + priorSlots);
                sums.seen[classes[origin]] += hidden * scores.get(s).seen()[origin];
                sums.due[classes[origin]] += hidden * due;
                sums.clear[classes[origin]] +=
                        hidden * due * due / stretches.get(s).slots();
            }
        }
    }

    private Variances.Column moved(Variances.Column old, Trend.Column base, List<Scores.Column> scores) {
        float[][] local = new float[scores.size()][base.levels().length];
        if (!apart) {
            return new Variances.Column(
                    old.halves(),
                    moved(
                            old.usual(),
                            base,
                            scores,
                            IntStream.range(0, local.length).toArray(),
                            local),
                    local);
        }
        float[] first = moved(old.halves()[0], base, scores, Fluctuations.half(0, local.length), local);
        float[] second = moved(old.halves()[1], base, scores, Fluctuations.half(1, local.length), local);
        return new Variances.Column(
                new float[][] {first, second},
                Variances.narrowed(Vectors.of(first.length, origin -> (first[origin] + second[origin]) / 2)),
                local);
    }

    /** Moves the usual variances by some of the stretches, and fills in their own. */
    private float[] moved(float[] usual, Trend.Column base, List<Scores.Column> scores, int[] among, float[][] local) {
        double priorSlots = setting.of(Constant.PRIOR_SLOTS);
        double priorStretches = setting.of(Constant.PRIOR_STRETCHES);

        float[] next = new float[usual.length];
        double[] hidden = new double[scores.size()];
        for (int origin : Vectors.where(usual.length, pair -> base.levels()[pair] > 0)) {
            int kind = base.classes()[origin];
            double departure = usual[origin] - shifts[kind];
            double variance = base.variances()[origin] * Exponential.of(departure);
            double asked = -priorStretches * departure;
            double shown = 0;
            for (int s : among) {
                double own = scores.get(s).updated(origin, variance, priorSlots);
                local[s][origin] = (float) own;
                hidden[s] = priorSlots / (scores.get(s).due()[origin] + priorSlots);
                asked += bounded(Math.log(own / variance));
                shown += 1 - hidden[s];
            }
            double move = bounded(OVER_RELAXATION * asked / (shown + priorStretches))
                    + pulls[kind] * (1 - shown / among.length);
            move = Math.max(move, -DEPTH - departure);
            next[origin] = (float) (departure + move);
            for (int s : among) {
                local[s][origin] *= (float) Exponential.of(move * hidden[s]);
            }
        }
        return next;
    }

    private static double bounded(double change) {
        return Math.max(-REACH, Math.min(REACH, change));
    }
}
