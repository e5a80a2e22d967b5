package io.dualgap.traffic.learning;

import io.dualgap.methods.Meter;
import io.dualgap.methods.linalg.Vectors;
import io.dualgap.methods.shard.Seeds;
import io.dualgap.methods.shard.Shards;
import io.dualgap.traffic.linkload.SlotFit;
import io.dualgap.traffic.pairs.PairProfile;
import io.dualgap.traffic.pairs.PairShard;
import io.dualgap.traffic.pairs.PricedMatrix;
import java.io.Serializable;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.IntFunction;
import java.util.stream.Stream;

/**
 * Judges the part of a profile that the mean loads cannot: how it moves the levels once they meet those loads. Moves
 * are measured in the roots of the levels, where twice a squared length is about a misfit.
 */
record HiddenMoves(MeanLoads loads, Shards<FittedShard> fits, Meter meter) {
    private static final double PROBE_SIZE = 0.3;
    private static final int PROBES = 6;

    /** A large network's many pairs average out in one probe. */
    private static final int PROBES_IF_LARGE = 1;

    /** A profile, and its fit to the mean loads. */
    private record Levels(Shards.View<FittedShard, PairShard> profile, PricedMatrix matrix, double misfit)
            implements Serializable {
        IntFunction<double[]> roots(FittedShard fit) {
            IntFunction<double[]> columns = matrix.columnsOf(profile.of(fit));
            return k -> Vectors.map(columns.apply(k), Math::sqrt);
        }
    }

    private Levels levels(Shards.View<FittedShard, PairShard> profile) {
        SlotFit fit = loads.fit(fits, profile, meter);
        return new Levels(profile, fit.answer(), fit.outcome().certificate().objective());
    }

    /** Twice the product of the moves from one set of levels to two others. */
    private double product(Levels from, Levels one, Levels other) {
        return fits.sum(fit -> {
            List<IntFunction<double[]>> roots =
                    Stream.of(from, one, other).map(levels -> levels.roots(fit)).toList();
            double sum = 0;
            for (int k = 0; k < fit.shard().destinations(); k++) {
                double[] start = roots.get(0).apply(k);
                sum += 2
                        * Vectors.dot(
                                Vectors.minus(roots.get(1).apply(k), start),
                                Vectors.minus(roots.get(2).apply(k), start));
            }
            return sum;
        });
    }

    /**
     * Compares the moves from the trend that the two halves of the stretches make. Their agreement r gives the whole
     * series a reliability of 2r / (1 + r) (Spearman and Brown).
     */
    double reliability() {
        FittedShard.Law law = FittedShard.Law.plain(0.5, 0);
        Levels trend = levels(fit -> fit.onTrend().under(law));
        Levels first = levels(fit -> fit.half(0).under(law));
        Levels second = levels(fit -> fit.half(1).under(law));
        double agreement = product(trend, first, second);
        return agreement > 0
                ? 2 * agreement / (agreement + (product(trend, first, first) + product(trend, second, second)) / 2)
                : 0;
    }

    /**
     * The size of a law's move from mmi, over the size that mmi's own error is likely to have. The links show a part of
     * that error, as gravity's misfit. Random errors tell how much is hidden for each part that shows.
     */
    double reach(FittedShard.Law law) {
        Levels mmi = levels(fit -> fit.under(FittedShard.Law.plain(0, 0)));
        double shown = 0;
        double hidden = 0;
        long seed = loads.setting().seed();
        for (int probe = 0; probe < (loads.setting().isSmall() ? PROBES : PROBES_IF_LARGE); probe++) {
            int number = probe;
            Levels wrong = levels(fit -> disturbed(fit, seed, number));
            shown += wrong.misfit;
            hidden += product(mmi, wrong, wrong);
        }
        Levels learned = levels(fit -> fit.under(law));
        return product(mmi, learned, learned) / (mmi.misfit * hidden / shown);
    }

    private static PairShard disturbed(FittedShard fit, long seed, int probe) {
        double[][] levels = fit.trend().mmi().tableOf(fit.shard());
        for (int k = 0; k < levels.length; k++) {
            SplittableRandom random =
                    Seeds.random(seed, -1, probe, fit.shard().routes(k).destination());
            levels[k] = Vectors.map(levels[k], level -> level * Math.exp(PROBE_SIZE * random.nextGaussian()));
        }
        return fit.shard().with(PairProfile.of(levels));
    }
}
