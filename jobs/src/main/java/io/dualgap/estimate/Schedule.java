package io.dualgap.estimate;

import io.dualgap.InputException;
import io.dualgap.methods.Certificate;
import io.dualgap.methods.Limits;
import io.dualgap.methods.shard.LocalShards;
import io.dualgap.network.Topology;
import io.dualgap.partitioning.Ranges;
import io.dualgap.partitioning.Shared;
import io.dualgap.partitioning.SparkShards;
import io.dualgap.solving.Budget;
import io.dualgap.solving.Checkpoint;
import io.dualgap.solving.Ledger;
import io.dualgap.solving.SavedSolve;
import io.dualgap.telemetry.Series;
import io.dualgap.telemetry.SlotReadings;
import io.dualgap.telemetry.Surroundings;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.storage.StorageLevel;
import org.jspecify.annotations.Nullable;

/** How a series of slots is laid over the cluster. */
enum Schedule {
    /** One slot after another, each sharded by destination, with the prices summed on the driver. */
    SHARDED,
    /** Runs of slots in separate tasks, each solved whole with no rounds at all. */
    SPREAD;

    /** Up to this many pairs, a pass in one task costs less than a round. */
    private static final long MAX_PAIRS_TO_SPREAD = 1_000_000;

    /** A run's size, which bounds what a task holds and how long progress goes unreported and unsaved. */
    private static final double PAIRS_IN_RUN = 2e6;

    /** The slots' estimates, on the executors, and what the driver knows of them. */
    record Fits(JavaRDD<SlotFit> slots, List<SlotOutcome> outcomes) {}

    static Schedule of(Topology topology, int slots) {
        return slots > 1 && topology.pairs() <= MAX_PAIRS_TO_SPREAD ? SPREAD : SHARDED;
    }

    /** Cuts the slots into runs, at least {@code tasks} of them where they are spread. */
    static Ranges runs(Topology topology, int slots, int tasks) {
        int bySize = (int) Math.min(slots, Math.ceil(slots * (topology.pairs() / PAIRS_IN_RUN) / tasks) * tasks);
        return Ranges.even(slots, bySize);
    }

    static Fits sharded(Series series, Beliefs beliefs, SlotSolver solver, Ledger ledger) {
        JavaSparkContext spark =
                JavaSparkContext.fromSparkContext(series.slots().context());
        List<SlotOutcome> outcomes = new ArrayList<>();
        List<Shared<SlotFit>> fits = new ArrayList<>();
        SlotFit previous = null;
        for (Iterator<SlotReadings> slots = series.slots().toLocalIterator(); slots.hasNext(); ) {
            SlotReadings slot = slots.next();
            previous = solver.solve(
                    beliefs.shards(),
                    slot,
                    usual(solver, beliefs.periods(), slot, null),
                    previous,
                    ledger.begin("slot-" + slot.slot()));
            outcomes.add(previous.outcome());
            // Spark's block manager holds the finished slots, and spills them to disk when there are many.
            fits.add(Shared.of(spark, previous));
        }
        return new Fits(
                SparkShards.indices(spark, fits.size())
                        .map(slot -> fits.get(slot).get()),
                outcomes);
    }

    private static PairModel usual(SlotSolver solver, Periods periods, SlotReadings slot, @Nullable Episode episode) {
        return PairModel.flat(PairCost.ENTROPY, solver.topology().get().nodes().size())
                .during(periods.tableFor(slot), episode);
    }

    /** What runs of slots need beside the solver. */
    record Spreading(Limits limits, int tasks, Fluctuations.Setting setting) implements Serializable {}

    /** Each wave of runs is one round. Its row in the trace has the worst certificate of its slots. */
    static Fits spread(Series series, Beliefs beliefs, SlotSolver solver, Ledger ledger, Spreading spreading) {
        int tasks = spreading.tasks;
        Ranges stretches =
                beliefs.episodic() ? Episode.stretches(series.timeline().slots()) : null;
        RunSolver runSolver = new RunSolver(
                solver,
                beliefs.periods(),
                stretches,
                spreading,
                System.currentTimeMillis(),
                ledger.checkpoint().orElse(null));
        JavaRDD<SlotFit> fits = Surroundings.of(
                        series.slots(),
                        SlotReadings::slot,
                        series.runs(),
                        slot -> stretches == null ? slot : stretches.start(stretches.rangeOf(slot)),
                        slot -> stretches == null ? slot : stretches.end(stretches.rangeOf(slot)) - 1)
                .cartesian(beliefs.shards().rdd())
                .flatMap(run -> runSolver.solve(run._1(), run._2()).iterator())
                .persist(StorageLevel.MEMORY_AND_DISK());
        List<SlotOutcome> outcomes = new ArrayList<>();
        for (int first = 0; first < series.runs().count(); first += tasks) {
            int[] runs = IntStream.range(
                            first, Math.min(first + tasks, series.runs().count()))
                    .toArray();
            List<SlotOutcome> wave = InputException.unwrapping(
                    () -> Arrays.stream(fits.map(SlotFit::outcome).collectPartitions(runs))
                            .flatMap(List::stream)
                            .toList());
            outcomes.addAll(wave);
            ledger.record(wave.stream().mapToDouble(SlotOutcome::passes).sum(), combined(wave));
        }
        return new Fits(fits, outcomes);
    }

    /** Solves a run of slots inside a task, and saves their prices when it is done. */
    private record RunSolver(
            SlotSolver solver,
            Periods periods,
            @Nullable Ranges stretches,
            Spreading spreading,
            long startMillis,
            @Nullable Checkpoint checkpoint)
            implements Serializable {
        List<SlotFit> solve(Surroundings<SlotReadings> around, PairShard shard) {
            List<SlotReadings> slots = around.own();
            Limits limits = spreading.limits;
            Map<Integer, Optional<Episode>> episodes = new HashMap<>();
            String key = "slots-" + slots.get(0).slot() + "-"
                    + slots.get(slots.size() - 1).slot();
            Optional<SavedSolve> saved = Optional.ofNullable(checkpoint).flatMap(folder -> folder.load(key));
            List<SlotFit> fits = new ArrayList<>();
            SlotFit previous = null;
            for (SlotReadings slot : slots) {
                Episode episode = stretches == null
                        ? null
                        : episodes.computeIfAbsent(
                                        stretches.rangeOf(slot.slot()),
                                        stretch -> Episode.of(
                                                shard,
                                                around.slots().stream()
                                                        .filter(each -> stretches.rangeOf(each.slot()) == stretch)
                                                        .toList(),
                                                spreading.setting))
                                .orElse(null);
                Limits left = limits.withSeconds(limits.seconds() - (System.currentTimeMillis() - startMillis) / 1e3);
                previous = solver.solve(
                        LocalShards.of(shard),
                        slot,
                        usual(solver, periods, slot, episode),
                        previous,
                        Budget.inTask(left, saved.map(run -> run.points().get(fits.size()))));
                fits.add(previous);
            }
            if (checkpoint != null) {
                checkpoint.save(
                        key, new SavedSolve(fits.stream().map(SlotFit::point).toList(), List.of()));
            }
            return fits;
        }
    }

    /** The slots' summed objective, with their worst gap and residual. */
    static Certificate combined(List<SlotOutcome> outcomes) {
        return outcomes.stream()
                .map(SlotOutcome::certificate)
                .reduce((a, b) -> new Certificate(
                        a.objective() + b.objective(),
                        a.bound() + b.bound(),
                        Math.max(a.relativeGap(), b.relativeGap()),
                        Math.max(a.relativeResidual(), b.relativeResidual())))
                .orElseThrow();
    }
}
