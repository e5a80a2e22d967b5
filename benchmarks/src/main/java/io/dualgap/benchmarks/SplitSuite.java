package io.dualgap.benchmarks;

import io.dualgap.SolveSettings;
import io.dualgap.Summary;
import io.dualgap.estimate.Estimate;
import io.dualgap.estimate.Model;
import io.dualgap.estimate.Readings;
import io.dualgap.estimate.TrafficEstimator;
import io.dualgap.examples.Examples;
import io.dualgap.fit.Fitter;
import io.dualgap.fit.Loss;
import io.dualgap.methods.Status;
import io.dualgap.network.Network;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Function;
import org.apache.spark.sql.SparkSession;

/** SGD, SAGA, ADMM and dual coordinate ascent beside the default method. */
final class SplitSuite {
    private static final List<String> EXACT = List.of("auto", "saga", "admm", "dca");
    private static final Duration DELAY = Duration.ofMillis(250);

    private SplitSuite() {}

    /** The arguments are the nodes, the partitions, the heap, the tolerance, and {@code unit} for unit weights. */
    static void onNetwork(List<String> arguments) throws IOException, InterruptedException {
        Path network = EstimateSuite.network(
                Integer.parseInt(arguments.get(0)), arguments.contains("unit") ? " --unit-weights" : "");
        Bench.header("Method", "Rounds", "Passes", "Solve, s", "Ratio", "Objective");
        double usual = Double.NaN;
        for (String method : List.of("auto", "saga", "admm", "dca", "sgd")) {
            Bench.Timed run = Bench.dualgap(
                    EstimateSuite.arguments(network, arguments.get(2)),
                    "--format none --partitions",
                    arguments.get(1),
                    "--method",
                    method,
                    "--tol",
                    method.equals("sgd") ? "1e-2" : arguments.get(3));
            double seconds = run.figure("/seconds/solve");
            usual = method.equals("auto") ? seconds : usual;
            Bench.row(
                    method,
                    run.report().get("rounds"),
                    run.figure("/passes"),
                    Bench.outcome(seconds, run.converged(), run.figure("/relative_gap")),
                    seconds / usual,
                    String.format(Locale.ROOT, "%.7g", run.figure("/objective")));
        }
    }

    /** Each cell has the rounds, the seconds of the solve, and their ratio to the default's. */
    static void onSparseExamples(List<String> wanted) throws IOException, InterruptedException {
        Bench.header("Case", EXACT);
        for (FitCase fitCase : FitCase.named(wanted, FitCase.WIDE)) {
            List<String> cells = new ArrayList<>();
            double usual = Double.NaN;
            for (String method : EXACT) {
                Bench.Timed run = Bench.dualgap(fitCase.options(), "--format none --time-limit 300 --method", method);
                double seconds = run.figure("/seconds/solve");
                usual = method.equals("auto") ? seconds : usual;
                cells.add(run.report().get("rounds") + ", "
                        + Bench.outcome(seconds, run.converged(), run.figure("/relative_gap")) + " s, "
                        + Bench.show(seconds / usual));
            }
            Bench.row(fitCase.name(), cells);
        }
    }

    /** Solves with and without a sleep after each round. The time is linear in it, so two lines cross at one cost. */
    static void withDearRounds() throws IOException, InterruptedException {
        Path folder = EstimateSuite.network(400, "");
        FitCase text = FitCase.named("text");
        SparkSession spark = Bench.spark("local[*]");
        Network network = Network.read(spark, folder.resolve("links.csv").toString());
        Bench.header(
                "Problem",
                "Method",
                "Rounds",
                "Solve, s",
                "With " + DELAY.toMillis() + " ms a round",
                "Beats lbfgs from, s");
        compare("400 nodes", settings -> {
            try (Estimate estimate = TrafficEstimator.on(network)
                    .model(Model.MMI)
                    .noise(0)
                    .settings(settings)
                    .estimate(Readings.read(spark, folder.resolve("loads.csv").toString())
                            .withTotals(folder.resolve("totals.csv").toString()))) {
                return estimate.summary();
            }
        });
        compare(
                text.name(),
                settings -> Fitter.of(Loss.LOGISTIC)
                        .l2(text.l2())
                        .settings(settings)
                        .fit(Examples.read(spark, text.data().toString()))
                        .summary());
        spark.stop();
    }

    private record Cost(long rounds, double seconds) {}

    private static Cost cost(Function<SolveSettings, Summary> solver, String method, Duration delay) {
        double[] elapsed = {0};
        Summary summary = solver.apply(
                SolveSettings.defaults().partitions(4).method(method).progress((round, seconds, gap, residual) -> {
                    elapsed[0] = seconds;
                    LockSupport.parkNanos(delay.toNanos());
                }));
        if (summary.status() != Status.CONVERGED) {
            throw new IllegalStateException(method + " " + summary.message());
        }
        return new Cost(summary.rounds(), elapsed[0]);
    }

    private static void compare(String problem, Function<SolveSettings, Summary> solver) {
        Cost usual = null;
        for (String method : List.of("lbfgs", "saga", "admm", "dca")) {
            // The delayed run goes first, and warms the JVM for the other.
            Cost delayed = cost(solver, method, DELAY);
            Cost prompt = cost(solver, method, Duration.ZERO);
            usual = usual == null ? prompt : usual;
            double saved = (double) (usual.rounds - prompt.rounds);
            Bench.row(
                    problem,
                    method,
                    prompt.rounds,
                    prompt.seconds,
                    delayed.seconds,
                    method.equals("lbfgs")
                            ? ""
                            : saved > 0 ? Bench.show(Math.max(0, prompt.seconds - usual.seconds) / saved) : "never");
        }
    }
}
