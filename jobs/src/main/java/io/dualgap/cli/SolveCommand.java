package io.dualgap.cli;

import io.dualgap.cli.options.OptionValues;
import io.dualgap.methods.system.Goal;
import io.dualgap.solve.SystemJob;
import io.dualgap.solve.SystemRequest;
import io.dualgap.text.Choices;
import org.apache.spark.sql.SparkSession;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

/** {@code dualgap solve}. */
@Command(
        name = "solve",
        description = {
            "Solve a sparse system, or minimise under linear constraints.",
            "A VECTOR is a file with one number a line, or one number for all entries."
        },
        footer = "%nExample:%n  dualgap solve --matrix A.mtx --rhs b.txt --objective entropy --out result")
final class SolveCommand extends JobCommand {
    @Option(
            names = "--matrix",
            paramLabel = "FILE",
            required = true,
            order = 1,
            description = "A: Matrix Market, or a table row,column,value.")
    private String matrix;

    @Option(names = "--rhs", paramLabel = "VECTOR", required = true, order = 2, description = "b.")
    private String rhs;

    @Option(
            names = "--objective",
            paramLabel = "OBJECTIVE",
            required = true,
            completionCandidates = OptionValues.Objectives.class,
            order = 3,
            description = "Under Ax = b: norm or entropy. Without: least-squares,"
                    + " quadratic, max-residual or log-sum-exp.")
    private String objective;

    @Option(
            names = "--domain",
            paramLabel = "DOMAIN",
            completionCandidates = OptionValues.Domains.class,
            order = 4,
            description = "free (default), nonnegative or simplex.")
    private String domain = "free";

    @Option(names = "--prior", paramLabel = "VECTOR", order = 5, description = "g. Default: 0, or 1 for entropy.")
    private @Nullable String prior;

    @Option(names = "--cost", paramLabel = "VECTOR", order = 6, description = "c, a linear cost for norm and entropy.")
    private @Nullable String cost;

    @Option(names = "--lower", paramLabel = "VECTOR", order = 7, description = "Lower bounds on x; -inf for none.")
    private @Nullable String lower;

    @Option(names = "--upper", paramLabel = "VECTOR", order = 8, description = "Upper bounds on x; inf for none.")
    private @Nullable String upper;

    @Option(
            names = "--inequalities",
            paramLabel = "FILE",
            order = 9,
            description = "C of Cx <= d, for norm and entropy.")
    private @Nullable String inequalities;

    @Option(names = "--inequality-rhs", paramLabel = "VECTOR", order = 10, description = "d.")
    private @Nullable String inequalityRhs;

    @Option(
            names = "--ridge",
            paramLabel = "MU",
            order = 11,
            description = "Adds MU/2 times the squared distance to g, to least-squares or log-sum-exp.")
    private double ridge;

    @Override
    int executeOn(SparkSession spark) {
        inputs.add("matrix", matrix)
                .add("rhs", rhs)
                .add("prior", prior)
                .add("cost", cost)
                .add("lower", lower)
                .add("upper", upper)
                .add("inequalities", inequalities)
                .add("inequality-rhs", inequalityRhs);
        SystemRequest request = new SystemRequest(
                Choices.of("--objective", objective, Goal.values()),
                Choices.of("--domain", domain, SystemRequest.Region.values()),
                inputs.files(),
                ridge,
                inputs.options());
        return complete(spark, request.files().values(), (settings, kept) -> SystemJob.solve(spark, request, settings));
    }
}
