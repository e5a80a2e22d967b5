package io.dualgap.report;

import io.dualgap.methods.TraceRow;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.RowFactory;

/** Several methods on one problem. */
final class ComparisonReport {
    private static final List<String> COLUMNS =
            List.of("method", "status", "objective", "relative_gap", "rounds", "passes", "seconds");

    private ComparisonReport() {}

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
        for (RunRecord run : runs) {
            chart.line(
                    run.method(), run.trace(), spent, row -> row.certificate().error());
        }
        return new Section("Gap against " + cost, note, chart.toHtml());
    }
}
