package io.dualgap.traffic.learning;

import io.dualgap.methods.Limits;
import io.dualgap.methods.Meter;
import io.dualgap.methods.shard.Shards;
import io.dualgap.traffic.linkload.SlotFit;
import io.dualgap.traffic.linkload.SlotSolver;
import io.dualgap.traffic.pairs.PairModel;
import io.dualgap.traffic.pairs.PairShard;
import io.dualgap.traffic.pairs.PriorBuilder;
import io.dualgap.traffic.prior.Setting;
import io.dualgap.traffic.screening.Screening;
import io.dualgap.traffic.screening.SlotReadings;
import java.io.Serializable;

/**
 * The series' mean readings, to which levels are fitted.
 *
 * @param deadline in milliseconds of the wall clock; a fit stops there
 */
record MeanLoads(Setting setting, double[] means, double noise, double deadline) implements Serializable {
    private static final Limits ROUGHLY = Limits.of(1e-3, 150);

    static MeanLoads of(Setting setting, double[] means, int slots, double seconds) {
        return new MeanLoads(
                setting,
                means,
                Math.max(Screening.LEAST_NOISE, setting.noise() / Math.sqrt(slots)),
                (double) System.currentTimeMillis() + 1e3 * seconds);
    }

    /** The levels that meet the mean loads nearest to a profile, once that is matched to the totals. */
    SlotFit fit(Shards<FittedShard> fits, Shards.View<FittedShard, PairShard> profile, Meter meter) {
        return fit(fits.view(profile), PriorBuilder.Kind.SHAPED_GRAVITY, meter);
    }

    /** The objective is the misfit: how far the prior is from the nearest levels that meet the mean loads. */
    SlotFit fit(Shards<PairShard> profiled, PriorBuilder.Kind kind, Meter meter) {
        try (Shards<PairShard> shards = profiled.cached()) {
            PairModel prior = new PriorBuilder(
                            shards,
                            setting.shape(),
                            PairModel.flat(setting.shape().nodes()),
                            means,
                            meter)
                    .build(kind);
            SlotFit fit = SlotSolver.fitRoughly(
                    shards,
                    setting.topology(),
                    SlotReadings.of(0, means),
                    prior,
                    noise,
                    ROUGHLY.withSeconds(secondsLeft()));
            meter.chargePasses(fit.outcome().passes());
            return fit;
        }
    }

    private double secondsLeft() {
        return (deadline - (double) System.currentTimeMillis()) / 1e3;
    }

    boolean isLate() {
        return secondsLeft() <= 0;
    }
}
