package io.dualgap.estimate;

import io.dualgap.driver.OneTask;
import io.dualgap.methods.Budget;
import io.dualgap.methods.shard.Ranges;
import io.dualgap.partitioning.Shared;
import io.dualgap.partitioning.SparkShards;
import io.dualgap.partitioning.Tasks;
import io.dualgap.partitioning.checkpoint.SolveLog;
import io.dualgap.series.Series;
import io.dualgap.traffic.graph.Topology;
import io.dualgap.traffic.history.Periods;
import io.dualgap.traffic.linkload.SlotFit;
import io.dualgap.traffic.linkload.SlotOutcome;
import io.dualgap.traffic.linkload.SlotSolver;
import io.dualgap.traffic.pairs.PairModel;
import io.dualgap.traffic.pairs.PairProfile;
import io.dualgap.traffic.screening.SlotReadings;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.api.java.JavaSparkContext;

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

    static Fits solveInRounds(Series series, ChosenPrior prior, SlotSolver solver, SolveLog log) {
        JavaSparkContext spark =
                JavaSparkContext.fromSparkContext(series.slots().context());
        List<SlotOutcome> outcomes = new ArrayList<>();
        List<Shared<SlotFit>> fits = new ArrayList<>();
        SlotSolver.Sequence sequence = SlotSolver.Sequence.empty();
        for (Iterator<SlotReadings> slots = Tasks.inTurn(series.slots()); slots.hasNext(); ) {
            SlotReadings slot = slots.next();
            PairModel usual = usual(solver, prior.periods(), slot, PairProfile.FLAT);
            Budget budget = log.begin("slot-" + slot.slot());
            SlotFit fit = solver.isSequential()
                    ? OneTask.solve(
                            prior.shards(),
                            budget,
                            log,
                            (whole, own) -> solver.solve(whole, slot, usual, SlotSolver.Sequence.empty(), own),
                            SlotFit::point)
                    : solver.solve(prior.shards(), slot, usual, sequence, budget);
            outcomes.add(fit.outcome());
            // Spark's block manager holds the finished slots, and spills them to disk when there are many.
            fits.add(Shared.of(spark, fit));
        }
        return new Fits(
                SparkShards.indices(spark, fits.size())
                        .map(slot -> fits.get(slot).get()),
                outcomes);
    }

    static PairModel usual(SlotSolver solver, Periods periods, SlotReadings slot, PairProfile stretch) {
        return PairModel.flat(solver.topology().get().nodes().size()).during(periods.tableFor(slot), stretch);
    }
}
