package io.dualgap.cli;

import io.dualgap.InputException;
import io.dualgap.Progress;
import io.dualgap.methods.Status;
import io.dualgap.report.RunRecord;
import io.dualgap.text.Figures;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.PrintStream;
import java.net.URISyntaxException;
import java.nio.charset.StandardCharsets;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import org.apache.logging.log4j.Level;
import org.apache.logging.log4j.core.config.Configurator;
import org.apache.spark.SparkConf;
import org.apache.spark.sql.SparkSession;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** A command that runs on Spark: the session, the logging and the console. */
abstract class SparkCommand implements Callable<Integer> {
    final long startNanos = System.nanoTime();

    @Spec
    CommandSpec spec;

    @Option(names = "--master", paramLabel = "URL", order = 90, description = "Spark's master. Default: local[*].")
    private @Nullable String master;

    @Option(names = "--conf", paramLabel = "KEY=VALUE", order = 91, description = "A Spark setting. Repeatable.")
    private Map<String, String> conf = new LinkedHashMap<>();

    @Option(
            names = "--driver-memory",
            paramLabel = "SIZE",
            order = 92,
            description = "The driver's heap, such as 4g. The launcher applies it.")
    private @Nullable String driverMemory;

    @Option(
            names = OptionsFile.OPTION,
            paramLabel = "FILE",
            order = 89,
            description = "More options, one a line. Those given here replace the file's.")
    @SuppressWarnings("UnusedVariable") // OptionsFile reads it before the command line is parsed.
    private @Nullable String optionsFile;

    @Option(names = "--quiet", order = 93, description = "No progress or warnings.")
    private boolean quiet;

    @Option(names = "--verbose", order = 94, description = "Every round, and Spark's own log.")
    private boolean verbose;

    /** Does the work, and returns the exit status. */
    abstract int executeOn(SparkSession spark);

    @Override
    public final Integer call() throws IOException, URISyntaxException {
        InputException.require(
                driverMemory == null,
                "--driver-memory cannot change a running driver; give it to spark-submit, before the jar");
        Supplier<SparkSession> starting = ((Main) spec.root().userObject()).starting;
        scala.Option<SparkSession> running = starting == null ? SparkSession.getDefaultSession() : scala.Option.empty();
        if (running.isDefined()) {
            return executeOn(running.get());
        }
        SparkSession spark = starting == null ? start() : starting.get();
        // With no page that shows where each RDD was made, Spark need not walk the stack to find out.
        if (!verbose && spark.sparkContext().uiWebUrl().isEmpty()) {
            spark.sparkContext().setLocalProperty("callSite.short", spec.qualifiedName());
            spark.sparkContext().setLocalProperty("callSite.long", spec.qualifiedName());
        }
        try {
            return executeOn(spark);
        } finally {
            stop(spark, verbose);
        }
    }

    private SparkSession start() throws IOException, URISyntaxException {
        configureLogging();
        SparkConf settings =
                new SparkConf().setIfMissing("spark.master", "local[*]").setAppName(spec.qualifiedName());
        conf.forEach(settings::set);
        if (master != null) {
            settings.setMaster(master);
        }
        // A round's messages are real numbers, which do not shrink, and its results should not take a second trip.
        settings.setIfMissing("spark.broadcast.compress", "false")
                .setIfMissing("spark.task.maxDirectResultSize", "16m")
                .setIfMissing("spark.executor.defaultJavaOptions", compilerOptions());
        return SparkSession.builder().config(settings).getOrCreate();
    }

    /** Those of conf/compiler.options, which the launcher gives to the driver. */
    private static String compilerOptions() throws IOException {
        try (InputStream file = SparkCommand.class.getResourceAsStream("compiler.options")) {
            return new String(file.readAllBytes(), StandardCharsets.UTF_8)
                    .lines()
                    .filter(line -> line.startsWith("-"))
                    .collect(Collectors.joining(" "));
        }
    }

    /**
     * Tasks and clean-ups may still be running, and Scala prints the trace of each that the stop interrupts straight to
     * {@code System.err}. Our own messages and the log keep the stream that they began with.
     */
    static void stop(SparkSession spark, boolean verbose) {
        if (!verbose) {
            System.setErr(new PrintStream(OutputStream.nullOutputStream(), false, StandardCharsets.UTF_8));
        }
        spark.stop();
    }

    /** A log4j configuration that the user names is left as it is. */
    private void configureLogging() throws URISyntaxException {
        if (System.getProperty("log4j2.configurationFile") == null
                && System.getProperty("log4j.configurationFile") == null) {
            Configurator.reconfigure(
                    SparkCommand.class.getResource("log4j2.properties").toURI());
        }
        if (verbose) {
            Configurator.setRootLevel(Level.INFO);
        }
    }

    /** Prints a line of the result. */
    final void say(String line) {
        spec.commandLine().getOut().println(line);
    }

    final Progress progress() {
        return new ProgressLines(spec.commandLine().getErr(), quiet ? Double.POSITIVE_INFINITY : verbose ? 0 : 2);
    }

    final void warn(List<String> warnings) {
        if (!quiet) {
            warnings.forEach(warning -> spec.commandLine().getErr().println("warning: " + warning));
        }
    }

    final void sayFigures(Map<String, ?> figures) {
        if (!figures.isEmpty()) {
            say(figures.entrySet().stream()
                    .filter(figure -> figure.getValue() instanceof Number)
                    .map(figure -> figure.getKey() + " " + Figures.show(figure.getValue()))
                    .collect(Collectors.joining(", ")));
        }
    }

    /** Prints a solve's warnings and result, and returns its exit status. */
    final int conclude(RunRecord run, String folder) {
        warn(run.warnings());
        run.compared()
                .forEach(each -> say(String.format(
                        Locale.ROOT,
                        "%-22s%-12s%6d rounds, gap %.2e",
                        each.method(),
                        each.status().label(),
                        each.rounds(),
                        each.relativeGap())));
        say(run.message());
        say(String.format(
                Locale.ROOT,
                "%s, %d rounds, %.0f passes, objective %.10g",
                run.method(),
                run.rounds(),
                run.passes(),
                run.objective()));
        sayFigures(run.figures());
        say("report: " + folder.replaceFirst("/+$", "") + "/report.html");
        return run.status() == Status.CONVERGED ? Main.DONE : Main.STOPPED_SHORT;
    }
}
