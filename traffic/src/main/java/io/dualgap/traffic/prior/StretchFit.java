package io.dualgap.traffic.prior;

import io.dualgap.methods.Meter;
import io.dualgap.methods.linalg.Vectors;
import io.dualgap.methods.shard.LocalShards;
import io.dualgap.methods.shard.Ranges;
import io.dualgap.traffic.pairs.PairModel;
import io.dualgap.traffic.pairs.PairProfile;
import io.dualgap.traffic.pairs.PairShard;
import io.dualgap.traffic.screening.SlotReadings;
import java.util.List;

/**
 * Fits how one stretch of the series departs from the {@link PairProfile}: a pair that fluctuates more than usual is
 * likely to be larger than usual, and to take more of any surprise. The result's levels are factors, and its tables
 * cover a whole small network.
 */
public final class StretchFit {
    /** In a larger network, one stretch shows too little of any one pair. */
    public static final long MAX_PAIRS = 40_000;

    private static final int SLOTS = 96;
    private static final double GAIN_POWER = 0.15;
    private static final List<VarianceFit.Visit> VISITS =
            List.of(new VarianceFit.Visit(5, 2, 3, 0.6), new VarianceFit.Visit(5, 2, 3, 0.5));

    private StretchFit() {}

    /** The stretches of a series. */
    public static Ranges stretches(int slots) {
        return Ranges.even(slots, Math.max(1, Math.round((float) slots / SLOTS)));
    }

    /** Refits the profile's variances to one stretch. One with too few slots that were read does not depart. */
    public static PairProfile departure(PairShard whole, List<SlotReadings> stretch, Fluctuations.Setting setting) {
        PairModel usual = PairModel.flat(whole.shape().nodes());
        try (VarianceFit<?> fit = new VarianceFit<>(LocalShards.of(whole), usual, Precision.of(setting), new Meter())) {
            for (int k = 0; k < VISITS.size(); k++) {
                VarianceFit.Visit visit = VISITS.get(k);
                Fluctuations.of(stretch, Fluctuations.LAGS.get(k), setting.noise())
                        .ifPresent(changes -> fit.visit(changes, visit));
            }
            return fit.visits() == 0
                    ? PairProfile.FLAT
                    : LocalShards.only(fit.view((shard, variances) -> departure(shard, usual, variances)));
        }
    }

    private static PairProfile departure(PairShard shard, PairModel usual, double[][] variances) {
        double[][] before = VarianceFit.start(shard, usual);
        double[][] gains = new double[variances.length][];
        double[][] dispersions = new double[variances.length][];
        for (int k = 0; k < variances.length; k++) {
            double[] ratios = Vectors.map(Vectors.divide(variances[k], before[k]), ratio -> ratio > 0 ? ratio : 1);
            double[] factors = Vectors.power(ratios, PairProfile.DISPERSION_POWER);
            gains[k] = Vectors.power(ratios, GAIN_POWER);
            dispersions[k] = shard.dispersions(k, usual)
                    .map(own -> Vectors.multiply(factors, own))
                    .orElse(factors);
        }
        return new PairProfile(new double[][][] {gains}, dispersions);
    }
}
