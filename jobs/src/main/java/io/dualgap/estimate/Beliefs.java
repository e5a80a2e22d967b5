package io.dualgap.estimate;

import io.dualgap.methods.shard.Shards;
import io.dualgap.network.Topology;
import io.dualgap.partitioning.SparkShards;
import io.dualgap.solving.Resources;
import io.dualgap.telemetry.Series;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/**
 * What an estimate believes of the pairs before it fits any one slot, and the model that this amounts to.
 *
 * @param model never {@link Model#AUTO}
 * @param shards the routes, with the profile if there is one
 * @param episodic whether each stretch of the series refits the profile
 * @param learned the figures of {@link Learning}, if it ran, for the summary
 */
record Beliefs(
        Model model,
        SparkShards<PairShard> shards,
        Periods periods,
        boolean episodic,
        Map<String, Double> learned,
        List<String> warnings) {
    /** {@code auto} takes learned levels only if they leave the mean loads at most this share of gravity's misfit. */
    private static final double MAX_MISFIT_SHARE = 0.9;

    static Beliefs plain(Model model, SparkShards<PairShard> shards, List<String> warnings) {
        return new Beliefs(
                model == Model.AUTO || model == Model.TEMPORAL ? Model.MMI : model,
                shards,
                Periods.NONE,
                false,
                Map.of(),
                warnings);
    }

    static Beliefs fromHistory(
            Model model,
            History history,
            SparkShards<PairShard> routes,
            Series series,
            Topology topology,
            Resources kept) {
        boolean wanted = model == Model.AUTO || model == Model.TEMPORAL;
        if (!wanted || history.matrices() < History.LEAST_MATRICES) {
            return plain(
                    model,
                    kept.keep(SparkShards.cache(history.levels(routes.rdd()))),
                    tooFew(model, History.LEAST_MATRICES + " matrices in --prior"));
        }
        List<int[]> periods = Periods.slotsIn(history.timeline());
        SparkShards<PairShard> shards = kept.keep(SparkShards.cache(history.profiles(routes.rdd(), periods)));
        return new Beliefs(
                Model.TEMPORAL,
                shards,
                periods.isEmpty() ? Periods.NONE : Periods.of(shards, topology.shape(), series.timeline()),
                topology.pairs() <= Episode.MAX_PAIRS && series.timeline().slots() >= Learning.LEAST_SLOTS,
                Map.of(),
                List.of());
    }

    static Beliefs fromLoads(
            Model model, Learning learning, SparkShards<PairShard> routes, Series series, Resources kept) {
        if (learning.slots() < Learning.LEAST_SLOTS) {
            return plain(model, routes, tooFew(model, Learning.LEAST_SLOTS + " slots"));
        }
        SparkShards<Learning.Lesson> lessons = kept.keep(learning.run(routes, series.routedSlots(), kept));
        double[] learned = lessons.reduce(
                new double[0],
                (lesson, none) -> new double[] {lesson.power(), lesson.misfitShare(), lesson.passes()},
                Shards.Fold.MAX);
        Map<String, Double> figures =
                new TreeMap<>(Map.of("power", learned[0], "misfit_share", learned[1], "passes", learned[2]));
        boolean helps = learned[1] <= MAX_MISFIT_SHARE;
        if (model == Model.AUTO && !helps) {
            return new Beliefs(Model.MMI, routes, Periods.NONE, false, figures, List.of());
        }
        return new Beliefs(
                Model.TEMPORAL,
                lessons.view(Learning.Lesson::shard),
                Periods.NONE,
                learning.setting().topology().get().pairs() <= Episode.MAX_PAIRS
                        && Episode.stretches(series.timeline().slots()).count() > 1,
                figures,
                helps
                        ? List.of()
                        : List.of("the learned levels explain the mean loads little better than"
                                + " gravity does; auto would use mmi"));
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
