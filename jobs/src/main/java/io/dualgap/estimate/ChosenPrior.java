package io.dualgap.estimate;

import io.dualgap.methods.shard.Resources;
import io.dualgap.partitioning.SparkShards;
import io.dualgap.series.Series;
import io.dualgap.traffic.graph.Topology;
import io.dualgap.traffic.pairs.PairShard;
import io.dualgap.traffic.prior.DailyPeriods;
import io.dualgap.traffic.prior.LevelLearning;
import io.dualgap.traffic.prior.PairHistory;
import io.dualgap.traffic.prior.StretchFit;
import io.dualgap.traffic.screening.SlotReadings;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.apache.spark.api.java.JavaRDD;

/**
 * What an estimate believes of the pairs before it fits any one slot, and the model that this amounts to.
 *
 * @param model never {@link Model#AUTO}
 * @param shards the routes, with the profile if there is one
 * @param refitsStretches whether each stretch of the series refits the profile
 * @param learned the figures of {@link LevelLearning}, if it ran, for the summary
 */
record ChosenPrior(
        Model model,
        SparkShards<PairShard> shards,
        DailyPeriods periods,
        boolean refitsStretches,
        Map<String, Double> learned,
        List<String> warnings) {
    /** {@code auto} takes learned levels only if they leave the mean loads at most this share of gravity's misfit. */
    private static final double MAX_MISFIT_SHARE = 0.9;

    static ChosenPrior plain(Model model, SparkShards<PairShard> shards, List<String> warnings) {
        return new ChosenPrior(
                model == Model.AUTO || model == Model.TEMPORAL ? Model.MMI : model,
                shards,
                DailyPeriods.NONE,
                false,
                Map.of(),
                warnings);
    }

    static ChosenPrior fromHistory(
            Model model,
            History history,
            SparkShards<PairShard> routes,
            Series series,
            Topology topology,
            Resources kept) {
        boolean wanted = model == Model.AUTO || model == Model.TEMPORAL;
        if (!wanted || history.matrices() < PairHistory.LEAST_MATRICES) {
            return plain(
                    model,
                    kept.keep(SparkShards.cache(history.levels(routes.rdd()))),
                    tooFew(model, PairHistory.LEAST_MATRICES + " matrices in --prior"));
        }
        List<int[]> periods = DailyPeriods.slotsIn(history.timeline().clock());
        SparkShards<PairShard> shards = kept.keep(SparkShards.cache(history.profiles(routes.rdd(), periods)));
        return new ChosenPrior(
                Model.TEMPORAL,
                shards,
                periods.isEmpty()
                        ? DailyPeriods.NONE
                        : DailyPeriods.of(
                                shards, topology.shape(), series.timeline().clock()),
                topology.pairs() <= StretchFit.MAX_PAIRS && series.timeline().slots() >= LevelLearning.LEAST_SLOTS,
                Map.of(),
                List.of());
    }

    static ChosenPrior fromLoads(
            Model model, LevelLearning learning, SparkShards<PairShard> routes, Series series, Resources kept) {
        if (learning.slots() < LevelLearning.LEAST_SLOTS) {
            return plain(model, routes, tooFew(model, LevelLearning.LEAST_SLOTS + " slots"));
        }
        SparkShards<LevelLearning.Lesson> lessons = kept.keep(learn(learning, routes, series.routedSlots(), kept));
        LevelLearning.Findings learned = lessons.max(LevelLearning.Lesson::findings);
        Map<String, Double> figures = new TreeMap<>(
                Map.of("power", learned.power(), "misfit_share", learned.misfitShare(), "passes", learned.passes()));
        boolean helps = learned.misfitShare() <= MAX_MISFIT_SHARE;
        if (model == Model.AUTO && !helps) {
            return new ChosenPrior(Model.MMI, routes, DailyPeriods.NONE, false, figures, List.of());
        }
        return new ChosenPrior(
                Model.TEMPORAL,
                lessons.view(LevelLearning.Lesson::shard),
                DailyPeriods.NONE,
                learning.setting().topology().get().pairs() <= StretchFit.MAX_PAIRS
                        && StretchFit.stretches(series.timeline().slots()).count() > 1,
                figures,
                helps
                        ? List.of()
                        : List.of("the learned levels explain the mean loads little better than"
                                + " gravity does; auto would use mmi"));
    }

    /** A small network is learned inside one task, and a large one in rounds. */
    private static SparkShards<LevelLearning.Lesson> learn(
            LevelLearning learning, SparkShards<PairShard> routes, JavaRDD<SlotReadings> series, Resources kept) {
        if (routes.count() == 1 && learning.setting().topology().get().pairs() <= StretchFit.MAX_PAIRS) {
            return SparkShards.cache(routes.rdd()
                    .cartesian(series.coalesce(1).glom())
                    .map(both -> learning.learnWhole(both._1(), both._2())));
        }
        return SparkShards.cache(learning.learnInRounds(
                routes,
                (from, to) -> series.filter(slot -> slot.slot() >= from && slot.slot() < to)
                        .collect(),
                kept));
    }

    double passes() {
        return learned.getOrDefault("passes", 0.0);
    }

    private static List<String> tooFew(Model model, String needed) {
        return model == Model.TEMPORAL
                ? List.of("temporal needs at least " + needed + ", so the model is mmi")
                : List.of();
    }
}
