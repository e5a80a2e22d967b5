package io.dualgap.driver;

import io.dualgap.SolveSettings;
import io.dualgap.methods.Certificate;
import io.dualgap.methods.Solution;
import io.dualgap.methods.Status;
import io.dualgap.partitioning.checkpoint.Checkpoint;
import io.dualgap.partitioning.checkpoint.SolveLog;
import io.dualgap.report.RunRecord;
import io.dualgap.report.Timing;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.LongSupplier;
import java.util.stream.IntStream;
import org.apache.spark.api.java.JavaSparkContext;

/**
 * One job's problem, solved by each of the methods that its settings name. Usually that is one.
 *
 * @param given the settings as the user gave them, for the summary
 */
public record MethodComparison(
        String job, Map<String, Object> given, Optional<Checkpoint> checkpoint, long startNanos) {
    /**
     * What tells one run from another: the job's own settings, a {@code Fingerprint} of its input, and when it began.
     */
    public record Identity(String job, Map<String, Object> settings, LongSupplier input, long startNanos) {}

    /** One method's solve, with its rounds recorded in the ledger. */
    @FunctionalInterface
    public interface Attempt<R> {
        Finish<R> run(SolveSettings contender, SolveLog ledger);
    }

    /**
     * How an attempt ended.
     *
     * @param decided the settings that the job decided for itself, such as the partitions
     */
    public record Finish<R>(
            R answer, Status status, String message, Certificate certificate, Map<String, Object> decided) {
        public Finish(R answer, Solution solution, Map<String, Object> decided) {
            this(answer, solution.status(), solution.message(), solution.best().certificate(), decided);
        }
    }

    /** The winner's answer and record. */
    public record Won<R>(R answer, RunRecord run) {}

    /** Opens the checkpoint, if the settings name one. Only then is the input's fingerprint taken. */
    public static MethodComparison open(JavaSparkContext spark, Identity identity, SolveSettings settings) {
        Map<String, Object> given = new LinkedHashMap<>(identity.settings);
        given.putAll(settings.describe());
        Optional<Checkpoint> checkpoint = settings.checkpoint()
                .map(folder -> Checkpoint.open(spark, folder, identity.job, identity.input.getAsLong(), given));
        return new MethodComparison(identity.job, given, checkpoint, identity.startNanos);
    }

    /** {@code contenders} has settings that name one method each. */
    public <R> Won<R> among(List<SolveSettings> contenders, Attempt<R> attempt) {
        return among(contenders, System.nanoTime(), attempt);
    }

    /** As {@link #among(List, Attempt)}, where work that the contenders share has counted as solving since a time. */
    public <R> Won<R> among(List<SolveSettings> contenders, long sinceNanos, Attempt<R> attempt) {
        List<R> answers = new ArrayList<>();
        List<RunRecord> runs = new ArrayList<>();
        for (SolveSettings contender : contenders) {
            long solveNanos = runs.isEmpty() ? sinceNanos : System.nanoTime();
            try (SolveLog ledger = new SolveLog(contender, checkpoint)) {
                Finish<R> finish = attempt.run(contender, ledger);
                Map<String, Object> used = new LinkedHashMap<>(given);
                used.putAll(contender.describe());
                used.putAll(finish.decided);
                answers.add(finish.answer);
                runs.add(RunRecord.of(
                        job,
                        new RunRecord.Outcome(finish.status, finish.message, finish.certificate, ledger.passes()),
                        ledger.trace(),
                        new RunRecord.Settings(given, used),
                        new Timing(startNanos, solveNanos, System.nanoTime())));
            }
        }
        int winner = winner(runs);
        return new Won<>(answers.get(winner), runs.get(winner).among(runs));
    }

    /**
     * The position of the run that converged in the fewest rounds, then passes; or else of the one that came closest.
     */
    private static int winner(List<RunRecord> runs) {
        Comparator<RunRecord> order = Comparator.<RunRecord>comparingDouble(run -> run.status() == Status.CONVERGED
                        ? 0
                        : run.outcome().certificate().error())
                .thenComparingLong(RunRecord::rounds)
                .thenComparingDouble(RunRecord::passes);
        return IntStream.range(0, runs.size())
                .reduce((a, b) -> order.compare(runs.get(b), runs.get(a)) < 0 ? b : a)
                .orElseThrow();
    }
}
