package io.dualgap.report;

import io.dualgap.methods.Status;
import io.dualgap.methods.TraceRow;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.RowFactory;

/** Several methods on one problem. */
public final class Comparison {
    private static final List<String> COLUMNS =
            List.of("method", "status", "objective", "relative_gap", "rounds", "passes", "seconds");

    private Comparison() {}

    /**
     * The position of the run that converged in the fewest rounds, then passes; or else of the one that came closest.
     */
    public static int winner(List<RunRecord> runs) {
        Comparator<RunRecord> order = Comparator.<RunRecord>comparingDouble(run -> run.status() == Status.CONVERGED
                        ? 0
                        : run.outcome().certificate().error())
                .thenComparingLong(RunRecord::rounds)
                .thenComparingDouble(RunRecord::passes);
        return IntStream.range(0, runs.size())
                .reduce((a, b) -> order.compare(runs.get(b), runs.get(a)) < 0 ? b : a)
                .orElseThrow();
    }

    private static List<Row> rows(List<RunRecord> runs) {
        return runs.stream()
                .map(run -> RowFactory.create(
                        run.method(),
                        run.status().label(),
                        run.objective(),
                        run.relativeGap(),
                        run.rounds(),
                        run.passes(),
                        run.timing().seconds().get("solve")))
                .toList();
    }

    static List<Map<String, Object>> summary(List<RunRecord> runs) {
        return rows(runs).stream()
                .map(row -> {
                    Map<String, Object> entry = new LinkedHashMap<>();
                    IntStream.range(0, COLUMNS.size()).forEach(k -> entry.put(COLUMNS.get(k), row.get(k)));
                    return entry;
                })
                .toList();
    }

    static List<Section> sections(List<RunRecord> runs) {
        return List.of(
                new Section(
                        "Methods",
                        "The result is that of the method that converged in the fewest rounds, or came closest.",
                        Html.table(COLUMNS, rows(runs))),
                overlay(runs, "rounds", TraceRow::round, "The larger of the relative gap and the relative residual."),
                overlay(runs, "passes", TraceRow::passes, "A pass reads all of the data once."),
                overlay(runs, "seconds", TraceRow::seconds, "The first method also pays for Java's warming up."));
    }

    private static Section overlay(List<RunRecord> runs, String cost, ToDoubleFunction<TraceRow> spent, String note) {
        Chart chart = new Chart(Axis.log(cost), Axis.log("relative error"));
        runs.forEach(run -> chart.line(
                run.method(),
                run.trace().stream().mapToDouble(spent).toArray(),
                run.trace().stream()
                        .mapToDouble(row -> row.certificate().error())
                        .toArray()));
        return new Section("Gap against " + cost, note, chart.toHtml());
    }
}
