package io.dualgap.cli;

import io.dualgap.InputException;
import io.dualgap.report.Versions;
import io.dualgap.text.Ids;
import java.io.OutputStreamWriter;
import java.io.PrintStream;
import java.io.PrintWriter;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import java.util.regex.Pattern;
import org.apache.hadoop.util.ShutdownHookManager;
import org.apache.spark.sql.SparkSession;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.UnmatchedArgumentException;

/** The entry point of {@code dualgap.jar}. */
@Command(
        name = "dualgap",
        description = "Distributed convex optimisation on Apache Spark, with a duality gap for every answer.",
        mixinStandardHelpOptions = true,
        scope = CommandLine.ScopeType.INHERIT,
        versionProvider = Main.Version.class,
        sortOptions = false,
        abbreviateSynopsis = true,
        usageHelpWidth = 110,
        footer = "%nExample:%n  dualgap demo",
        subcommands = {
            EstimateCommand.class,
            RouteCommand.class,
            FitCommand.class,
            PredictCommand.class,
            SolveCommand.class,
            RankCommand.class,
            AssignCommand.class,
            DistributeCommand.class,
            GenerateCommand.class,
            DemoCommand.class,
            MethodsCommand.class,
            CompletionCommand.class,
            WarmUpCommand.class
        })
public final class Main {
    static final int DONE = 0;
    static final int FAILED = 1;
    static final int BAD_INPUT = 2;
    static final int STOPPED_SHORT = 3;

    /** Spark has no exception type for a bad master or too small a heap. */
    private static final Pattern REFUSED_SETTING = Pattern.compile(
            "(System|Executor) memory \\d+ must be|Asked to run locally with|Could not parse Master URL");

    /** The launcher's own session, if it has begun one. */
    final @Nullable Supplier<SparkSession> starting;

    private Main(@Nullable Supplier<SparkSession> starting) {
        this.starting = starting;
    }

    public static void main(String[] arguments) {
        int status = run(arguments, writer(System.out), writer(System.err));
        // YARN takes any call of exit for a failure.
        if (status != DONE) {
            System.exit(status);
        }
    }

    /** Runs a command, on the active Spark session if there is one, and returns its exit status. */
    public static int run(String[] arguments, PrintWriter out, PrintWriter err) {
        return run(arguments, out, err, null);
    }

    /** Runs a command on a session that is starting, and stops that session if the command asks for it. */
    static int run(String[] arguments, Supplier<SparkSession> starting) {
        return run(arguments, writer(System.out), writer(System.err), starting);
    }

    private static int run(
            String[] arguments, PrintWriter out, PrintWriter err, @Nullable Supplier<SparkSession> starting) {
        try {
            CommandLine root = commandLine(new Main(starting)).setOut(out).setErr(err);
            OptionsFile options = new OptionsFile(root, List.of(arguments));
            return root.setParameterExceptionHandler((error, given) -> badUsage(error, options))
                    .setExecutionExceptionHandler((error, command, parsed) -> failure(
                            error,
                            err,
                            options::located,
                            command.getParseResult().hasMatchedOption("--verbose")))
                    .execute(options.arguments());
        } catch (InputException | Error e) {
            return failure(e, err, UnaryOperator.identity(), List.of(arguments).contains("--verbose"));
        } finally {
            out.flush();
            err.flush();
        }
    }

    static CommandLine commandLine() {
        return commandLine(new Main(null));
    }

    /** An id may begin with @, so no argument is taken for a file of arguments. */
    private static CommandLine commandLine(Main main) {
        return new CommandLine(main).setCaseInsensitiveEnumValuesAllowed(true).setExpandAtFiles(false);
    }

    private static PrintWriter writer(PrintStream stream) {
        return new PrintWriter(new OutputStreamWriter(stream, StandardCharsets.UTF_8), true);
    }

    private static int badUsage(ParameterException error, OptionsFile options) {
        CommandLine command = error.getCommandLine();
        String cause = String.valueOf(error.getMessage()).replaceFirst("^Error: ", "");
        if (error instanceof UnmatchedArgumentException unmatched && unmatched.isUnknownOption()) {
            cause = Ids.of(command.getCommandSpec().optionsMap().keySet())
                    .unknown("option", unmatched.getUnmatched().get(0));
        }
        command.getErr()
                .println("dualgap: " + options.placeOf(error.getArgSpec()) + cause + "; see '"
                        + command.getCommandSpec().qualifiedName() + " --help'");
        return BAD_INPUT;
    }

    private static int failure(Throwable error, PrintWriter err, UnaryOperator<String> locating, boolean verbose) {
        Throwable root = error;
        while (!(root instanceof InputException) && root.getCause() != null) {
            root = root.getCause();
        }

        if (root instanceof InputException) {
            err.println("dualgap: " + locating.apply(String.valueOf(root.getMessage())));
            return BAD_INPUT;
        }
        if (REFUSED_SETTING.matcher(String.valueOf(root.getMessage())).find()) {
            err.println("dualgap: Spark refuses its settings: " + root.getMessage());
            return BAD_INPUT;
        }
        if (ShutdownHookManager.get().isShutdownInProgress()) {
            err.println("dualgap: stopped by a signal");
        } else if (verbose) {
            error.printStackTrace(err);
        } else if (root instanceof OutOfMemoryError) {
            err.println("dualgap: out of memory; raise --driver-memory, or on a cluster spark.executor.memory");
        } else if (error instanceof UncheckedIOException) {
            err.println("dualgap: " + error.getMessage());
        } else {
            err.println("dualgap: " + root.toString().lines().findFirst().orElse("") + "; --verbose shows more");
        }
        return FAILED;
    }

    /** Answers {@code --version}. */
    static final class Version implements CommandLine.IVersionProvider {
        @Override
        public String[] getVersion() {
            return new String[] {"dualgap " + Versions.dualgap()};
        }
    }
}
