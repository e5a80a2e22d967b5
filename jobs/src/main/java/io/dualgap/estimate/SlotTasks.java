package io.dualgap.estimate;

import io.dualgap.InputException;
import io.dualgap.methods.Budget;
import io.dualgap.methods.Limits;
import io.dualgap.methods.shard.LocalShards;
import io.dualgap.methods.shard.Ranges;
import io.dualgap.methods.shard.Resources;
import io.dualgap.partitioning.checkpoint.Checkpoint;
import io.dualgap.partitioning.checkpoint.SavedSolve;
import io.dualgap.partitioning.checkpoint.SolveLog;
import io.dualgap.series.Series;
import io.dualgap.series.SlotWindows;
import io.dualgap.traffic.history.Periods;
import io.dualgap.traffic.learning.StretchFit;
import io.dualgap.traffic.linkload.SlotFit;
import io.dualgap.traffic.linkload.SlotOutcome;
import io.dualgap.traffic.linkload.SlotSolver;
import io.dualgap.traffic.pairs.PairProfile;
import io.dualgap.traffic.pairs.PairShard;
import io.dualgap.traffic.prior.Setting;
import io.dualgap.traffic.screening.SlotReadings;
import io.dualgap.traffic.screening.SlotWindow;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.storage.StorageLevel;

/**
 * Solves runs of slots in separate tasks, a wave of them at a time.
 *
 * @param tasks how many runs make a wave
 */
record SlotTasks(Limits limits, int tasks, Setting setting) implements Serializable {
    /** Each wave of runs is one round. Its row in the trace has the worst certificate of its slots. */
    Schedule.Fits solve(Series series, ChosenPrior prior, SlotSolver solver, SolveLog log, Resources kept) {
        int count = series.timeline().slots();
        Ranges stretches = prior.refitsStretches() ? StretchFit.stretches(count, setting) : Ranges.even(count, count);
        RunSolver runSolver = new RunSolver(
                solver,
                prior.periods(),
                stretches,
                prior.refitsStretches(),
                this,
                System.currentTimeMillis(),
                log.checkpoint());
        JavaRDD<SlotFit> fits = SlotWindows.of(
                        series.slots(),
                        SlotReadings::slot,
                        series.runs(),
                        slot -> stretches.start(stretches.rangeOf(slot)),
                        slot -> stretches.end(stretches.rangeOf(slot)) - 1)
                .cartesian(prior.shards().rdd())
                .flatMap(run -> runSolver.solve(run._1(), run._2()).iterator())
                .persist(StorageLevel.MEMORY_AND_DISK());
        kept.keep(() -> fits.unpersist(false));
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
            log.record(wave.stream().mapToDouble(SlotOutcome::passes).sum(), SlotOutcome.combined(wave));
        }
        return new Schedule.Fits(Double.isFinite(limits.seconds()) ? asReported(fits, outcomes) : fits, outcomes);
    }

    /** A run that was lost is solved again, and under a time limit it may then end elsewhere than the summary says. */
    private static JavaRDD<SlotFit> asReported(JavaRDD<SlotFit> fits, List<SlotOutcome> outcomes) {
        double[] objectives = outcomes.stream()
                .mapToDouble(outcome -> outcome.certificate().objective())
                .toArray();
        return fits.map(fit -> {
            if (Double.compare(
                            fit.outcome().certificate().objective(),
                            objectives[fit.outcome().slot()])
                    != 0) {
                throw new IllegalStateException(
                        "an executor's slots were lost, and --time-limit leaves no time to solve them again");
            }
            return fit;
        });
    }

    /** Solves a run of slots inside a task, and saves their prices when it is done. */
    private record RunSolver(
            SlotSolver solver,
            Periods periods,
            Ranges stretches,
            boolean refitsStretches,
            SlotTasks tasks,
            long startMillis,
            Checkpoint checkpoint)
            implements Serializable {
        List<SlotFit> solve(SlotWindow<SlotReadings> around, PairShard shard) {
            List<SlotReadings> slots = around.own();
            Limits limits = tasks.limits;
            Map<Integer, PairProfile> departures = new HashMap<>();
            String key = "slots-" + slots.get(0).slot() + "-"
                    + slots.get(slots.size() - 1).slot();
            Optional<SavedSolve> saved = checkpoint.load(key);
            List<SlotFit> fits = new ArrayList<>();
            SlotSolver.Sequence sequence = SlotSolver.Sequence.empty();

            for (SlotReadings slot : slots) {
                PairProfile departure = !refitsStretches
                        ? PairProfile.FLAT
                        : departures.computeIfAbsent(
                                stretches.rangeOf(slot.slot()),
                                stretch -> StretchFit.departure(
                                        shard,
                                        around.slots().stream()
                                                .filter(each -> stretches.rangeOf(each.slot()) == stretch)
                                                .toList(),
                                        tasks.setting));
                Limits left = limits.withSeconds(limits.seconds() - (System.currentTimeMillis() - startMillis) / 1e3);
                fits.add(solver.solve(
                        LocalShards.of(shard),
                        slot,
                        Schedule.usual(solver, periods, slot, departure),
                        sequence,
                        Budget.inTask(left, saved.map(run -> run.points().get(fits.size())))));
            }

            checkpoint.save(
                    key, new SavedSolve(fits.stream().map(SlotFit::point).toList(), List.of()));
            return fits;
        }
    }
}
