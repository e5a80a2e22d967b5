package io.dualgap.estimate;

import io.dualgap.InputException;
import io.dualgap.methods.Certificate;
import io.dualgap.methods.Limits;
import io.dualgap.methods.shard.LocalShards;
import io.dualgap.network.SlotLoads;
import io.dualgap.network.Topology;
import io.dualgap.partitioning.Ranges;
import io.dualgap.partitioning.Shared;
import io.dualgap.partitioning.SparkShards;
import io.dualgap.solving.Budget;
import io.dualgap.solving.Checkpoint;
import io.dualgap.solving.Ledger;
import io.dualgap.solving.SavedSolve;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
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

    static Fits sharded(Series series, SparkShards<PairShard> shards, SlotSolver solver, Ledger ledger) {
        JavaSparkContext spark =
                JavaSparkContext.fromSparkContext(series.slots().context());
        List<SlotOutcome> outcomes = new ArrayList<>();
        List<Shared<SlotFit>> fits = new ArrayList<>();
        SlotFit previous = null;
        for (Iterator<SlotLoads> slots = series.slots().toLocalIterator(); slots.hasNext(); ) {
            SlotLoads slot = slots.next();
            previous = solver.solve(shards, slot, previous, ledger.begin("slot-" + slot.slot()));
            outcomes.add(previous.outcome());
            // Spark's block manager holds the finished slots, and spills them to disk when there are many.
            fits.add(Shared.of(spark, previous));
        }
        return new Fits(
                SparkShards.indices(spark, fits.size())
                        .map(slot -> fits.get(slot).get()),
                outcomes);
    }

    /** Each wave of runs is one round. Its row in the trace has the worst certificate of its slots. */
    static Fits spread(
            Series series, SparkShards<PairShard> whole, SlotSolver solver, Ledger ledger, Limits limits, int tasks) {
        RunSolver runSolver = new RunSolver(
                solver, limits, System.currentTimeMillis(), ledger.checkpoint().orElse(null));
        JavaRDD<SlotFit> fits = series.slots()
                .glom()
                .cartesian(whole.rdd())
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
            Limits limits,
            long startMillis,
            @Nullable Checkpoint checkpoint) implements Serializable {
        List<SlotFit> solve(List<SlotLoads> slots, PairShard shard) {
            String key = "slots-" + slots.get(0).slot() + "-"
                    + slots.get(slots.size() - 1).slot();
            Optional<SavedSolve> saved = Optional.ofNullable(checkpoint).flatMap(folder -> folder.load(key));
            List<SlotFit> fits = new ArrayList<>();
            SlotFit previous = null;
            for (SlotLoads slot : slots) {
                Limits left = limits.withSeconds(limits.seconds() - (System.currentTimeMillis() - startMillis) / 1e3);
                previous = solver.solve(
                        LocalShards.of(shard),
                        slot,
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
