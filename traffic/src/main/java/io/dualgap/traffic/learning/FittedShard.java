package io.dualgap.traffic.learning;

import io.dualgap.methods.kernel.Exponential;
import io.dualgap.methods.linalg.Vectors;
import io.dualgap.traffic.pairs.PairProfile;
import io.dualgap.traffic.pairs.PairShard;
import java.io.Serializable;
import java.util.Arrays;
import java.util.function.IntFunction;

/** A shard with the variances that were fitted to its pairs, and the levels that they suggest. */
record FittedShard(PairShard shard, Trend trend, Variances variances) implements Serializable {
    /**
     * How a level follows from a variance, up to factors for its origin, its destination and its links.
     *
     * @param power the level is this power of the variance
     * @param symmetry the weight of the opposite pair's variance. It needs a shard with every pair
     * @param belief the share of a pair's departure from mmi that is taken for true
     * @param self the logarithm of a further factor on the variance of a node's traffic to itself
     * @param tilt as {@link Constant#TILT}
     */
    record Law(double power, double symmetry, double belief, double self, double tilt) implements Serializable {
        static Law plain(double power, double symmetry) {
            return new Law(power, symmetry, 1, 0, 0);
        }

        Law withPower(double other) {
            return new Law(other, symmetry, belief, self, tilt);
        }

        Law untilted() {
            return new Law(power, symmetry, belief, self, 0);
        }
    }

    /** As one half of the stretches alone has it. */
    FittedShard half(int half) {
        return new FittedShard(
                shard,
                trend,
                new Variances(variances.columns().stream()
                        .map(column -> new Variances.Column(column.halves(), column.halves()[half], column.local()))
                        .toList()));
    }

    /** With every pair on the trend. */
    FittedShard onTrend() {
        float[] none = new float[shard.shape().nodes()];
        return new FittedShard(
                shard,
                trend,
                new Variances(variances.columns().stream()
                        .map(column -> new Variances.Column(column.halves(), none, column.local()))
                        .toList()));
    }

    /** Each pair's variance, as far as it is believed. */
    double[][] believed(Law law) {
        IntFunction<Trend.Column> trends = trend.columnsOf(shard);
        double[][] table = new double[shard.destinations()][];
        for (int k = 0; k < table.length; k++) {
            float[] departures = variances.columns().get(k).usual();
            Trend.Column base = trends.apply(k);
            table[k] = Vectors.of(departures.length, origin -> {
                int kind = base.classes()[origin];
                double departure = trend.byClass()[kind] + departures[origin] - law.tilt * Math.abs(departures[origin]);
                return Trend.raised(base.levels()[origin])
                        * Exponential.of(law.belief * departure + (kind == 0 ? law.self : 0));
            });
        }
        return table;
    }

    /** The shard with the law's levels as its profile. */
    PairShard under(Law law) {
        return shard.with(PairProfile.of(levels(law)));
    }

    double[][] levels(Law law) {
        double[][] own = believed(law);
        double[][] levels = new double[own.length][];
        Arrays.setAll(
                levels,
                k -> Vectors.of(own[k].length, origin -> {
                    double variance = own[k][origin];
                    if (law.symmetry > 0 && variance > 0 && own[origin][k] > 0) {
                        variance *= Math.pow(own[origin][k] / variance, law.symmetry);
                    }
                    return variance > 0 ? Math.pow(variance, law.power) : 0;
                }));
        return levels;
    }
}
