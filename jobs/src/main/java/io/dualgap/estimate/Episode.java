package io.dualgap.estimate;

import io.dualgap.methods.Meter;
import io.dualgap.methods.linalg.Vectors;
import io.dualgap.methods.shard.LocalShards;
import io.dualgap.partitioning.Ranges;
import io.dualgap.telemetry.SlotReadings;
import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;

/**
 * How one stretch of the series departs from the {@link Profile}: a pair that fluctuates more than usual is likely to
 * be larger than usual, and to take more of any surprise. Its tables cover a whole small network.
 *
 * @param gains the factor on each pair's level
 */
record Episode(double[][] gains, double[][] dispersions) implements Serializable {
    /** In a larger network, one stretch shows too little of any one pair. */
    static final long MAX_PAIRS = 40_000;

    private static final int SLOTS = 96;
    private static final double GAIN_POWER = 0.15;
    private static final List<VarianceFit.Visit> VISITS =
            List.of(new VarianceFit.Visit(5, 2, 3, 0.6), new VarianceFit.Visit(5, 2, 3, 0.5));

    /** The stretches of a series. */
    static Ranges stretches(int slots) {
        return Ranges.even(slots, Math.max(1, Math.round((float) slots / SLOTS)));
    }

    /** Refits the profile's variances to one stretch. Returns nothing if too few of its slots were read. */
    static Optional<Episode> of(PairShard whole, List<SlotReadings> stretch, Fluctuations.Setting setting) {
        PairModel usual = PairModel.flat(whole.shape().nodes());
        try (VarianceFit fit = new VarianceFit(LocalShards.of(whole), usual, setting, new Meter())) {
            for (int k = 0; k < VISITS.size(); k++) {
                VarianceFit.Visit visit = VISITS.get(k);
                Fluctuations.of(stretch, Fluctuations.LAGS.get(k), setting.noise())
                        .ifPresent(changes -> fit.visit(changes, visit));
            }
            return fit.visits() == 0
                    ? Optional.empty()
                    : Optional.of(LocalShards.only(fit.view((shard, variances) -> of(shard, usual, variances))));
        }
    }

    private static Episode of(PairShard shard, PairModel usual, double[][] variances) {
        double[][] before = VarianceFit.start(shard, usual);
        Episode episode = new Episode(new double[variances.length][], new double[variances.length][]);
        for (int k = 0; k < variances.length; k++) {
            double[] ratios = Arrays.stream(Vectors.divide(variances[k], before[k]))
                    .map(ratio -> ratio > 0 ? ratio : 1)
                    .toArray();
            double[] dispersions = shard.dispersions(k, usual);
            episode.gains[k] = Vectors.power(ratios, GAIN_POWER);
            episode.dispersions[k] = Vectors.power(ratios, Profile.DISPERSION_POWER);
            if (dispersions != null) {
                episode.dispersions[k] = Vectors.multiply(episode.dispersions[k], dispersions);
            }
        }
        return episode;
    }
}
