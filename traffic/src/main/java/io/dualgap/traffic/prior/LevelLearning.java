package io.dualgap.traffic.prior;

import io.dualgap.methods.Limits;
import io.dualgap.methods.Meter;
import io.dualgap.methods.linalg.Vectors;
import io.dualgap.methods.shard.LocalShards;
import io.dualgap.methods.shard.Ranges;
import io.dualgap.methods.shard.Resources;
import io.dualgap.methods.shard.Shards;
import io.dualgap.traffic.graph.RoutingShape;
import io.dualgap.traffic.linkload.SlotFit;
import io.dualgap.traffic.linkload.SlotSolver;
import io.dualgap.traffic.pairs.PairModel;
import io.dualgap.traffic.pairs.PairProfile;
import io.dualgap.traffic.pairs.PairShard;
import io.dualgap.traffic.pairs.PricedMatrix;
import io.dualgap.traffic.pairs.PriorBuilder;
import io.dualgap.traffic.screening.Screening;
import io.dualgap.traffic.screening.SlotReadings;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Random;
import java.util.function.IntFunction;
import java.util.stream.IntStream;

/**
 * Learns each pair's level from a series of loads alone. Large pairs fluctuate more, so the level is taken to be a
 * power of the variance that {@link VarianceFit} finds, times a factor for the origin and one for the destination. The
 * power is the one that best explains the mean loads. The variances have not seen those, so the fit also tests them.
 *
 * @param means each row's mean reading
 * @param seconds after this long, no further stretch is visited
 */
public record LevelLearning(Fluctuations.Setting setting, int slots, double[] means, double seconds)
        implements Serializable {
    /** A shorter series shows too few changes. */
    public static final int LEAST_SLOTS = 16;

    private static final int SLOTS_IN_STRETCH = 24;
    private static final int MAX_VISITS = 200;
    private static final int MAX_VISITS_IN_ROUNDS = 24;
    private static final int VISITS_TO_STRETCH = 5;
    private static final double LAST_SHARE = 0.05;

    /**
     * Errors in the variances fall as 1 / slots and the signal grows as power², so the power is shrunk until slots ·
     * power² is well above this.
     */
    private static final double DOUBT = 3.5;

    private static final double[] POWERS = {0, 0.25, 0.5, 0.75, 1};
    private static final Limits ROUGHLY = Limits.of(1e-3, 150);

    /** A shard with its learned profile. */
    public record Lesson(PairShard shard, Findings findings) implements Serializable {}

    /**
     * What was learned of the whole network.
     *
     * @param power the level is this power of the variance
     * @param misfitShare how far the mean loads are from the learned levels, as a share of how far they are from
     *     gravity
     */
    public record Findings(double power, double misfitShare, double passes) implements Serializable {}

    /** Gives the slots from one number up to another. */
    @FunctionalInterface
    public interface Source {
        List<SlotReadings> read(int from, int to);
    }

    /** Learns a small network, which is one shard, from the whole series in memory. */
    public Lesson learnWhole(PairShard whole, List<SlotReadings> series) {
        List<SlotReadings> inOrder = series.stream()
                .sorted(Comparator.comparingInt(SlotReadings::slot))
                .toList();
        return LocalShards.only(learn(LocalShards.of(whole), inOrder::subList, MAX_VISITS, new Resources()));
    }

    /** Learns a large network. The result can be read until {@code kept} is closed. */
    public Shards<Lesson> learnInRounds(Shards<PairShard> shards, Source source, Resources kept) {
        return learn(shards, source, MAX_VISITS_IN_ROUNDS, kept);
    }

    private Shards<Lesson> learn(Shards<PairShard> shards, Source source, int maxVisits, Resources kept) {
        Meter meter = new Meter();
        PairModel gravity = priorBuilder(shards, meter).build(PriorBuilder.Kind.GRAVITY);
        VarianceFit<?> fit = kept.keep(new VarianceFit<>(shards, gravity, Precision.of(setting), meter));
        visitStretches(fit, source, maxVisits, meter);

        double[] misfits = Vectors.map(POWERS, power -> project(fit, power, meter).misfit);
        double fitted = fit.visits() == 0 ? 0 : bestPower(misfits);
        double evidence = fitted * fitted * Math.min(slots, maxVisits * SLOTS_IN_STRETCH);
        double power = fitted * evidence / (evidence + DOUBT);
        Projection best = project(fit, power, meter);
        PricedMatrix levels = best.levels;
        double unit = fit.view((shard, variances) -> Arrays.stream(variances)
                                .mapToDouble(Vectors::sum)
                                .sum())
                        .sum(sum -> sum)
                / best.total;
        double share = misfits[0] > 0 ? best.misfit / misfits[0] : 1;
        Findings findings = new Findings(power, share, meter.passes());
        boolean small = setting.topology().get().pairs() <= StretchFit.MAX_PAIRS;
        return fit.view((shard, variances) -> new Lesson(
                shard.with(profile(levels.columnsOf(powered(shard, variances, power)), variances, unit, small)),
                findings));
    }

    /** Takes stretches and lags in a random order, each moving the variances less than the one before. */
    private void visitStretches(VarianceFit<?> fit, Source source, int maxVisits, Meter meter) {
        Ranges stretches = Ranges.even(slots, Math.max(1, slots / SLOTS_IN_STRETCH));
        int lags = Fluctuations.LAGS.size();
        List<Integer> order = new ArrayList<>(
                IntStream.range(0, lags * stretches.count()).boxed().toList());
        int visits = Math.min(maxVisits, VISITS_TO_STRETCH * order.size());
        Random random = new Random(setting.seed());
        for (int k = 0; k < visits && meter.seconds() < seconds; k++) {
            if (k % order.size() == 0) {
                Collections.shuffle(order, random);
            }
            int choice = order.get(k % order.size());
            List<SlotReadings> stretch = source.read(stretches.start(choice / lags), stretches.end(choice / lags));
            VarianceFit.Visit visit =
                    new VarianceFit.Visit(3, 0.75, 1.2, Math.pow(LAST_SHARE, (double) k / MAX_VISITS));
            Fluctuations.of(stretch, Fluctuations.LAGS.get(choice % lags), setting.noise())
                    .ifPresent(changes -> fit.visit(changes, visit));
        }
    }

    /** The lowest point of the parabola through the best power tried and its neighbours. */
    private static double bestPower(double[] misfits) {
        int least = Vectors.argMin(misfits);
        int middle = Math.max(1, Math.min(misfits.length - 2, least));
        double bend = misfits[middle - 1] - 2 * misfits[middle] + misfits[middle + 1];
        double vertex = POWERS[middle] + POWERS[1] * (misfits[middle - 1] - misfits[middle + 1]) / (2 * bend);
        return bend > 0 ? Math.max(0, Math.min(1, vertex)) : POWERS[least];
    }

    /** The levels nearest to one power of the variances that meet the mean loads, their sum, and how near they are. */
    private record Projection(PricedMatrix levels, double total, double misfit) {}

    private Projection project(VarianceFit<?> fit, double power, Meter meter) {
        try (Shards<PairShard> shards =
                fit.view((shard, variances) -> powered(shard, variances, power)).cached()) {
            PairModel prior = priorBuilder(shards, meter).build(PriorBuilder.Kind.SHAPED_GRAVITY);
            SlotFit mean = SlotSolver.fitRoughly(
                    shards, setting.topology(), SlotReadings.of(0, means), prior, Screening.LEAST_NOISE, ROUGHLY);
            meter.chargePasses(mean.outcome().passes());
            RoutingShape shape = setting.topology().get().shape();
            return new Projection(
                    mean.answer(),
                    Arrays.stream(mean.fitted(), shape.ingressRow(0), shape.egressRow(0))
                            .sum(),
                    mean.outcome().certificate().objective());
        }
    }

    private PriorBuilder priorBuilder(Shards<PairShard> shards, Meter meter) {
        RoutingShape shape = setting.topology().get().shape();
        return new PriorBuilder(shards, shape, PairModel.flat(shape.nodes()), means, meter);
    }

    private static PairShard powered(PairShard shard, double[][] variances, double power) {
        return shard.with(PairProfile.of(Arrays.stream(variances)
                .map(column -> Vectors.power(column, power))
                .toArray(double[][]::new)));
    }

    /** Unless {@code dispersed}, the pairs are left alike in dispersion, which keeps passes cheap. */
    private static PairProfile profile(
            IntFunction<double[]> columns, double[][] variances, double unit, boolean dispersed) {
        double[][] levels =
                IntStream.range(0, variances.length).mapToObj(columns).toArray(double[][]::new);
        return !dispersed
                ? PairProfile.of(levels)
                : new PairProfile(
                        new double[][][] {levels},
                        IntStream.range(0, levels.length)
                                .mapToObj(k -> Vectors.of(
                                        levels[k].length,
                                        origin ->
                                                PairProfile.dispersion(variances[k][origin], levels[k][origin], unit)))
                                .toArray(double[][]::new));
    }
}
