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
import java.util.List;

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
        return fitEach(fits, List.of(profile), PriorBuilder.Kind.SHAPED_GRAVITY, meter)
                .get(0);
    }

    /** Each objective is the misfit: how far that prior is from the nearest levels that meet the mean loads. */
    <S> List<SlotFit> fitEach(
            Shards<S> shards, List<Shards.View<S, PairShard>> profiles, PriorBuilder.Kind kind, Meter meter) {
        List<Counted> fits = shards.sideBySide(profiles, (own, profile) -> fit(own.view(profile), kind));
        fits.forEach(each -> meter.chargePasses(each.passes));
        return fits.stream().map(Counted::fit).toList();
    }

    private record Counted(SlotFit fit, double passes) implements Serializable {}

    private Counted fit(Shards<PairShard> profiled, PriorBuilder.Kind kind) {
        try (Shards<PairShard> shards = profiled.cached()) {
            Meter meter = new Meter();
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
            return new Counted(fit, meter.passes() + fit.outcome().passes());
        }
    }

    private double secondsLeft() {
        return (deadline - (double) System.currentTimeMillis()) / 1e3;
    }

    boolean isLate() {
        return secondsLeft() <= 0;
    }
}
