package io.dualgap.solve;

import io.dualgap.InputException;
import io.dualgap.ReadOptions;
import io.dualgap.formats.matrix.MatrixFile;
import io.dualgap.formats.matrix.VectorFile;
import io.dualgap.methods.linalg.Vectors;
import io.dualgap.methods.prox.Box;
import io.dualgap.methods.shard.Resources;
import io.dualgap.methods.system.Goal;
import io.dualgap.methods.system.SystemSpec;
import io.dualgap.text.Choices;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.spark.sql.SparkSession;

/**
 * What the user asked {@code solve} for.
 *
 * @param inputs by option name: the path of each matrix, and the path or the one number of each vector
 */
public record SystemRequest(Goal goal, Region domain, Map<String, String> inputs, double ridge, ReadOptions options) {
    /** Where x lies, beside any bounds. */
    public enum Region {
        FREE,
        NONNEGATIVE,
        SIMPLEX
    }

    /** Refuses what the options alone rule out. */
    public SystemRequest {
        boolean constrained = goal.isConstrained();
        String label = Choices.label(goal);
        InputException.require(
                inputs.containsKey("inequalities") == inputs.containsKey("inequality-rhs"),
                "--inequalities and --inequality-rhs go together");
        for (String option : List.of("cost", "inequalities")) {
            InputException.require(
                    constrained || !inputs.containsKey(option),
                    "--" + option + " applies to norm and entropy, not to " + label);
        }
        InputException.require(ridge >= 0 && Double.isFinite(ridge), "--ridge must be 0 or more, not " + ridge);
        InputException.require(
                ridge == 0 || goal == Goal.LEAST_SQUARES || goal == Goal.LOG_SUM_EXP,
                "--ridge applies to least-squares and log-sum-exp");
        InputException.require(ridge > 0 || goal != Goal.LOG_SUM_EXP, "log-sum-exp needs --ridge above 0");
        InputException.require(
                constrained || ridge > 0 || !inputs.containsKey("prior"),
                "--prior applies to norm and entropy, or with --ridge");
        InputException.require(
                constrained
                        || domain != Region.SIMPLEX
                        || !(inputs.containsKey("lower") || inputs.containsKey("upper")),
                label + " takes --lower and --upper, or the simplex, but not both");
    }

    Map<String, Object> describe() {
        return new TreeMap<>(Map.of("objective", Choices.label(goal), "domain", Choices.label(domain), "ridge", ridge));
    }

    /** The inputs that are files. */
    public Map<String, String> files() {
        Map<String, String> files = new LinkedHashMap<>(inputs);
        files.values().removeIf(text -> VectorFile.constant(text).isPresent());
        return files;
    }

    /** Reads the matrix of an option, if it was given. */
    Optional<MatrixFile> matrix(String option, SparkSession spark, Resources kept) {
        return Optional.ofNullable(inputs.get(option)).map(path -> MatrixFile.read(spark, path, options, kept));
    }

    /** Reads the vectors, and checks every size against the matrices. */
    SystemSpec spec(MatrixFile a, Optional<MatrixFile> below, SparkSession spark) {
        Map<String, double[]> read = new HashMap<>();
        files().forEach((option, path) -> {
            if (!option.equals("matrix") && !option.equals("inequalities")) {
                read.put(
                        option,
                        VectorFile.read(spark, path, options, option.equals("lower") || option.equals("upper")));
            }
        });
        boolean rhsByVariable = goal == Goal.LOG_SUM_EXP || goal == Goal.QUADRATIC;
        int variables = a.declared()
                ? a.columns()
                : IntStream.concat(
                                IntStream.of(
                                        a.columns(),
                                        below.map(MatrixFile::columns).orElse(0),
                                        goal == Goal.QUADRATIC ? a.rows() : 0),
                                Stream.of("prior", "cost", "lower", "upper", rhsByVariable ? "rhs" : "")
                                        .filter(read::containsKey)
                                        .mapToInt(option -> length(read, option)))
                        .max()
                        .orElseThrow();
        int rows = a.declared() || goal == Goal.LOG_SUM_EXP
                ? a.rows()
                : Math.max(a.rows(), goal == Goal.QUADRATIC ? variables : length(read, "rhs"));
        InputException.require(
                goal != Goal.QUADRATIC || rows == variables,
                a.name() + ": quadratic needs a square matrix, not " + rows + " by " + variables);
        String columns = a.name() + " has " + variables + " columns";
        double[] rhs = rhsByVariable
                ? vector(read, "rhs", 0, variables, columns)
                : vector(read, "rhs", 0, rows, a.name() + " has " + rows + " rows");
        int inequalities = 0;
        if (below.isPresent()) {
            MatrixFile c = below.get();
            inequalities = c.declared() ? c.rows() : Math.max(c.rows(), length(read, "inequality-rhs"));
            InputException.require(
                    c.declared() ? c.columns() == variables : c.columns() <= variables,
                    c.name() + " has " + c.columns() + " columns, but " + columns);
            rhs = Vectors.concat(
                    rhs, vector(read, "inequality-rhs", 0, inequalities, c.name() + " has " + inequalities + " rows"));
        }
        double[] prior = vector(read, "prior", goal == Goal.ENTROPY ? 1 : 0, variables, columns);
        double floor = domain == Region.FREE && goal != Goal.ENTROPY ? Double.NEGATIVE_INFINITY : 0;
        double[] lower = Vectors.map(vector(read, "lower", floor, variables, columns), bound -> Math.max(floor, bound));
        Box bounds = new Box(lower, vector(read, "upper", Double.POSITIVE_INFINITY, variables, columns));
        check(prior, bounds);
        return new SystemSpec(
                goal,
                rhs,
                rows + inequalities,
                inequalities,
                prior,
                vector(read, "cost", 0, variables, columns),
                bounds,
                domain == Region.SIMPLEX,
                ridge);
    }

    private static int length(Map<String, double[]> read, String option) {
        return read.getOrDefault(option, new double[0]).length;
    }

    private double[] vector(Map<String, double[]> read, String option, double usual, int length, String because) {
        double[] given = read.get(option);
        if (given == null) {
            double value = Optional.ofNullable(inputs.get(option))
                    .flatMap(VectorFile::constant)
                    .orElse(usual);
            InputException.require(
                    Double.isFinite(value) || option.equals("lower") || option.equals("upper"),
                    "--" + option + " must be finite");
            return Vectors.filled(length, value);
        }
        InputException.require(
                given.length == length, inputs.get(option) + " has " + given.length + " numbers, but " + because);
        return given;
    }

    private void check(double[] prior, Box bounds) {
        for (int j = 0; j < prior.length; j++) {
            double lower = bounds.lower()[j];
            double upper = bounds.upper()[j];
            if (lower > upper || (lower == upper && Double.isInfinite(lower))) {
                throw new InputException("no value of variable " + (j + 1) + " lies from its lower bound " + lower
                        + " to its upper bound " + upper);
            }
            if (goal == Goal.ENTROPY && (prior[j] < 0 || (prior[j] == 0 && lower > 0))) {
                throw new InputException(inputs.get("prior") + ": entry " + (j + 1) + " is " + prior[j]
                        + ", but the entropy needs it above 0");
            }
        }
    }
}
