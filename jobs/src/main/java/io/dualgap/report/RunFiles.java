package io.dualgap.report;

import io.dualgap.formats.output.Draft;
import io.dualgap.formats.output.Json;
import io.dualgap.methods.Certificate;
import io.dualgap.methods.Status;
import io.dualgap.methods.TraceRow;
import java.io.IOException;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.RowFactory;

/** Writes the three files that every solving job has. */
public final class RunFiles {
    /** The version of {@code summary.json} and {@code trace.csv}. Entries may be added within a version. */
    private static final int FORMAT = 1;

    private RunFiles() {}

    public static void write(Draft draft, RunRecord run, List<Section> sections) throws IOException {
        writeTrace(draft, "trace", run.trace());
        for (RunRecord each : run.compared()) {
            writeTrace(draft, "trace-" + each.method(), each.trace());
        }
        draft.text("report.html", ReportPage.render(run, sections));
        draft.text("summary.json", Json.write(summary(run)));
    }

    private static Map<String, Object> summary(RunRecord run) {
        Certificate certificate = run.outcome().certificate();
        Map<String, Object> summary = new LinkedHashMap<>();
        summary.put("format", FORMAT);
        summary.put("job", run.job());
        summary.put("status", run.status().label());
        summary.put("message", run.message());
        summary.put("method", run.method());
        summary.put("objective", run.objective());
        summary.put("lower_bound", certificate.bound());
        summary.put("relative_gap", run.relativeGap());
        summary.put("relative_residual", certificate.relativeResidual());
        summary.put("constraint_error", certificate.constraintError());
        if (certificate.coefficients().check() != Certificate.Check.NONE) {
            summary.put("coefficient_error", certificate.coefficients().error());
        }
        summary.put("certificate", certificate.kind().label());
        if (run.status() == Status.CONVERGED) {
            summary.put("proves", certificate.claim());
        }
        summary.putAll(run.figures());
        summary.put("rounds", run.rounds());
        summary.put("passes", run.passes());
        summary.put("seconds", run.timing().seconds());
        if (!run.compared().isEmpty()) {
            summary.put("methods", ComparisonReport.summary(run.compared()));
        }
        summary.put("warnings", run.warnings());
        summary.put(
                "settings",
                new TreeMap<>(Map.of(
                        "given", run.settings().given(), "used", run.settings().used())));
        summary.put("versions", Versions.all());
        return summary;
    }

    private static void writeTrace(Draft draft, String name, List<TraceRow> trace) throws IOException {
        List<String> details = trace.stream()
                .flatMap(row -> row.details().keySet().stream())
                .distinct()
                .sorted()
                .toList();
        List<String> columns = new ArrayList<>(
                List.of("round", "passes", "seconds", "objective", "lower_bound", "relative_gap", "relative_residual"));
        columns.addAll(details);
        draft.csv(
                name, columns, trace.stream().map(row -> traceRow(row, details)).iterator());
    }

    private static Row traceRow(TraceRow row, List<String> details) {
        Certificate certificate = row.certificate();
        List<Object> cells = new ArrayList<>(List.of(
                row.round(),
                row.passes(),
                Math.round(row.seconds() * 1e4) / 1e4,
                certificate.objective(),
                certificate.bound(),
                certificate.relativeGap(),
                certificate.relativeResidual()));
        details.forEach(name -> cells.add(row.details().getOrDefault(name, Double.NaN)));
        return RowFactory.create(cells.toArray());
    }
}
