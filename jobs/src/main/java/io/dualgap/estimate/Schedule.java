package io.dualgap.estimate;

import io.dualgap.SolveSettings;
import io.dualgap.methods.Certificate;
import io.dualgap.methods.Limits;
import io.dualgap.methods.Meter;
import io.dualgap.methods.TraceRow;
import io.dualgap.methods.shard.LocalShards;
import io.dualgap.network.SlotLoads;
import io.dualgap.network.Topology;
import io.dualgap.partitioning.Ranges;
import io.dualgap.partitioning.Shared;
import io.dualgap.partitioning.SparkShards;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.storage.StorageLevel;

/** How a series of slots is laid over the cluster. */
enum Schedule {
    /** One slot after another, each sharded by destination, with the prices summed on the driver. */
    SHARDED,
    /** Runs of slots in separate tasks, each solved whole with no rounds at all. */
    SPREAD;

    /** Up to this many pairs, a pass in one task costs less than a round. */
    private static final long MAX_PAIRS_TO_SPREAD = 1_000_000;

    /** A run's size, which bounds what a task holds and how long progress goes unreported. */
    private static final double PAIRS_IN_RUN = 2e6;

    /** The slots' estimates, on the executors, and what the driver knows of them. */
    record Fits(JavaRDD<SlotFit> slots, List<SlotOutcome> outcomes, List<TraceRow> trace) {}

    static Schedule of(Topology topology, int slots) {
        return slots > 1 && topology.pairs() <= MAX_PAIRS_TO_SPREAD ? SPREAD : SHARDED;
    }

    /** Cuts the slots into runs, at least {@code tasks} of them where they are spread. */
    static Ranges runs(Topology topology, int slots, int tasks) {
        int bySize = (int) Math.min(slots, Math.ceil(slots * (topology.pairs() / PAIRS_IN_RUN) / tasks) * tasks);
        return Ranges.even(slots, bySize);
    }

    Fits run(Series series, SparkShards<PairShard> shards, SlotSolver solver, SolveSettings settings, int tasks) {
        return this == SHARDED
                ? sharded(series, shards, solver, settings)
                : spread(series, shards, solver, settings, tasks);
    }

    private static Fits sharded(
            Series series, SparkShards<PairShard> shards, SlotSolver solver, SolveSettings settings) {
        JavaSparkContext spark =
                JavaSparkContext.fromSparkContext(series.slots().context());
        Meter overall = new Meter();
        List<TraceRow> trace = new ArrayList<>();
        Consumer<TraceRow> record = settings.tracingInto(trace);
        List<SlotOutcome> outcomes = new ArrayList<>();
        List<Shared<SlotFit>> fits = new ArrayList<>();
        SlotFit previous = null;
        for (Iterator<SlotLoads> slots = series.slots().toLocalIterator(); slots.hasNext(); ) {
            Limits limits = settings.limits().withSeconds(settings.limits().seconds() - overall.seconds());
            SlotSolver.Budget budget = new SlotSolver.Budget(
                    limits,
                    new Meter(),
                    row -> record.accept(new TraceRow(
                            trace.size() + 1L,
                            overall.passes() + row.passes(),
                            overall.seconds(),
                            row.certificate(),
                            row.details())));
            previous = solver.solve(shards, slots.next(), previous, budget);
            overall.chargePasses(previous.outcome().passes());
            outcomes.add(previous.outcome());
            // Spark's block manager holds the finished slots, and spills them to disk when there are many.
            fits.add(Shared.of(spark, previous));
        }
        return new Fits(
                SparkShards.indices(spark, fits.size())
                        .map(slot -> fits.get(slot).get()),
                outcomes,
                trace);
    }

    /** Each wave of runs is one round. Its row in the trace has the worst certificate of its slots. */
    private static Fits spread(
            Series series, SparkShards<PairShard> whole, SlotSolver solver, SolveSettings settings, int tasks) {
        Meter overall = new Meter();
        Limits limits = settings.limits();
        long startMillis = System.currentTimeMillis();
        JavaRDD<SlotFit> fits = series.slots()
                .glom()
                .cartesian(whole.rdd())
                .flatMap(run -> solveRun(run._1(), run._2(), solver, limits, startMillis)
                        .iterator())
                .persist(StorageLevel.MEMORY_AND_DISK());
        List<TraceRow> trace = new ArrayList<>();
        Consumer<TraceRow> record = settings.tracingInto(trace);
        List<SlotOutcome> outcomes = new ArrayList<>();
        for (int first = 0; first < series.runs().count(); first += tasks) {
            int[] runs = IntStream.range(
                            first, Math.min(first + tasks, series.runs().count()))
                    .toArray();
            List<SlotOutcome> wave = Arrays.stream(fits.map(SlotFit::outcome).collectPartitions(runs))
                    .flatMap(List::stream)
                    .toList();
            outcomes.addAll(wave);
            overall.chargeRound(wave.stream().mapToDouble(SlotOutcome::passes).sum());
            record.accept(
                    new TraceRow(overall.rounds(), overall.passes(), overall.seconds(), combined(wave), Map.of()));
        }
        return new Fits(fits, outcomes, trace);
    }

    private static List<SlotFit> solveRun(
            List<SlotLoads> slots, PairShard shard, SlotSolver solver, Limits limits, long startMillis) {
        List<SlotFit> fits = new ArrayList<>();
        SlotFit previous = null;
        for (SlotLoads slot : slots) {
            Limits left = limits.withSeconds(limits.seconds() - (System.currentTimeMillis() - startMillis) / 1e3);
            previous = solver.solve(
                    LocalShards.of(shard), slot, previous, new SlotSolver.Budget(left, new Meter(), row -> {}));
            fits.add(previous);
        }
        return fits;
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
