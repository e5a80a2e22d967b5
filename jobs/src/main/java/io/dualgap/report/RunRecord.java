package io.dualgap.report;

import io.dualgap.Summary;
import io.dualgap.methods.Certificate;
import io.dualgap.methods.Status;
import io.dualgap.methods.TraceRow;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/**
 * Everything that is reported of a solving job.
 *
 * @param figures the job's own entries in {@code summary.json}
 * @param compared every method's run, if there were several
 */
public record RunRecord(
        String job,
        Outcome outcome,
        List<TraceRow> trace,
        Settings settings,
        Timing timing,
        @Override List<String> warnings,
        Map<String, Object> figures,
        List<RunRecord> compared)
        implements Summary {

    /** How the solve ended. */
    public record Outcome(Status status, String message, Certificate certificate, double passes) {}

    /** The settings as given, and as used once every {@code auto} was decided. */
    public record Settings(Map<String, Object> given, Map<String, Object> used) {}

    public static RunRecord of(String job, Outcome outcome, List<TraceRow> trace, Settings settings, Timing timing) {
        return new RunRecord(job, outcome, trace, settings, timing, List.of(), Map.of(), List.of());
    }

    public RunRecord withWarnings(List<String> more) {
        List<String> all = Stream.concat(warnings.stream(), more.stream()).toList();
        return new RunRecord(job, outcome, trace, settings, timing, all, figures, compared);
    }

    public RunRecord withFigure(String name, Object value) {
        return withFigures(Map.of(name, value));
    }

    public RunRecord withFigures(Map<String, ?> more) {
        return new RunRecord(job, outcome, trace, settings, timing, warnings, merged(figures, more), compared);
    }

    /** This run as the winner of a comparison. Its solve time is then that of all the methods. */
    public RunRecord among(List<RunRecord> runs) {
        if (runs.size() == 1) {
            return this;
        }
        Timing whole = new Timing(
                timing.startNanos(),
                runs.get(0).timing.solveStartNanos(),
                runs.get(runs.size() - 1).timing.solveEndNanos());
        return new RunRecord(job, outcome, trace, settings, whole, warnings, figures, runs)
                .withWarnings(runs.stream()
                        .filter(run -> run.status() != Status.CONVERGED)
                        .map(run -> run.method() + " " + run.message())
                        .toList());
    }

    /** Adds what only the command line knows: the files that it was given, and when it began. */
    public RunRecord invokedWith(Map<String, String> files, long startNanos) {
        Settings all = new Settings(merged(files, settings.given()), settings.used());
        return new RunRecord(job, outcome, trace, all, timing.startedAt(startNanos), warnings, figures, compared);
    }

    private static Map<String, Object> merged(Map<String, ?> first, Map<String, ?> second) {
        Map<String, Object> both = new LinkedHashMap<>(first);
        both.putAll(second);
        return both;
    }

    @Override
    public Status status() {
        return outcome.status();
    }

    @Override
    public String method() {
        return String.valueOf(settings.used().get("method"));
    }

    @Override
    public String message() {
        return outcome.message();
    }

    @Override
    public double objective() {
        return outcome.certificate().objective();
    }

    @Override
    public double relativeGap() {
        return outcome.certificate().relativeGap();
    }

    @Override
    public long rounds() {
        return trace.isEmpty() ? 0 : trace.get(trace.size() - 1).round();
    }

    @Override
    public double passes() {
        return outcome.passes();
    }

    @Override
    public String toString() {
        return job + " by " + method() + ": " + message();
    }
}
