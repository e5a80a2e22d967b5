package io.dualgap.benchmarks;

import io.dualgap.SolveSettings;
import io.dualgap.Summary;
import io.dualgap.examples.Examples;
import io.dualgap.fit.Fitter;
import io.dualgap.fit.Loss;
import io.dualgap.methods.Status;
import io.dualgap.text.Choices;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import org.apache.spark.sql.SparkSession;

/** The rounds that each method takes, with default settings, to each reference optimum on 1 and on 8 partitions. */
final class GridSuite {
    private static final List<String> METHODS = List.of("auto", "saga", "admm", "dca", "sgd");

    private GridSuite() {}

    static void roundsToOptima() throws IOException {
        SparkSession spark = Bench.spark("local[*]");
        Bench.header("Data", "Loss", "l2", "l1", METHODS);
        for (String[] cells : Bench.rowsOf(Bench.reference("examples/optima.csv"))) {
            Loss loss = Choices.of("loss", cells[1], Loss.values());
            Fitter fitter = Fitter.of(loss)
                    .l2(Double.parseDouble(cells[2]))
                    .l1(Double.parseDouble(cells[3]))
                    .intercept(Boolean.parseBoolean(cells[4]));
            Examples examples =
                    Examples.read(spark, Bench.reference("examples/" + cells[0]).toString());
            double optimum = Double.parseDouble(cells[5]);
            List<String> outcomes = new ArrayList<>();
            for (String method : METHODS) {
                SolveSettings settings = SolveSettings.defaults().method(method);
                outcomes.add(
                        loss == Loss.HINGE && method.equals("saga")
                                ? "n/a"
                                : outcome(fitter, examples, settings.partitions(1), optimum) + ", "
                                        + outcome(fitter, examples, settings.partitions(8), optimum));
            }
            Bench.row(List.of(cells).subList(0, 4), outcomes);
        }
        spark.stop();
    }

    /** The rounds if the gap was certified and the reference confirms it, and else the true error. */
    private static String outcome(Fitter fitter, Examples examples, SolveSettings settings, double optimum) {
        Summary summary = fitter.settings(settings).fit(examples).summary();
        double error = Math.abs(summary.objective() / optimum - 1);
        return summary.status() == Status.CONVERGED && error <= settings.tolerance()
                ? Long.toString(summary.rounds())
                : String.format(Locale.ROOT, "%.0e", error);
    }
}
