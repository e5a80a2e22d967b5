package io.dualgap.exact;

import static org.assertj.core.api.Assertions.assertThat;

import io.dualgap.Csv;
import io.dualgap.Result;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

class UglySolveTest extends SeededCases {
    @Test
    @Tag("slow")
    void theDefaultMethodSolvesThemAndIsRight() {
        convergeAndAgree(120, 0.95, seed -> problem(seed, ""));
    }

    @Test
    void noOtherMethodIsEverWrong() {
        convergeAndAgree(
                20, 0.2, seed -> problem(seed, "--max-rounds 150 --method " + (seed % 5 == 2 ? "minimax" : "lbfgs")));
    }

    private Case problem(long seed, String options) {
        int width = 2 + (int) (seed / 5 % 3);
        UglyData data = new UglyData(seed, seed % 5 == 2 ? 9 : 24, width);
        boolean nonnegative = data.chance(0.4);
        String all = options + (nonnegative ? " --domain nonnegative" : "");
        return switch ((int) (seed % 5)) {
            case 0 -> leastSquares(data, nonnegative, all);
            case 1 -> quadratic(data, nonnegative, all);
            case 2 -> maxResidual(data, options);
            case 3 -> constrained(data, nonnegative ? "positive-square" : "squared", "norm" + " " + all);
            default -> constrained(data, "poisson", "entropy " + options);
        };
    }

    private Result solve(double[][] matrix, double[] rhs, String options) {
        List<String> lines = new ArrayList<>(List.of("row,column,value"));
        for (int i = 0; i < matrix.length; i++) {
            for (int j = 0; j < matrix[i].length; j++) {
                lines.add((i + 1) + "," + (j + 1) + "," + matrix[i][j]);
            }
        }
        return run(
                "solve --quiet --objective " + options,
                "--matrix",
                file("a.csv", lines.toArray(String[]::new)),
                "--rhs",
                file("b.txt", UglyData.joined(rhs, "\n")));
    }

    private static double[] values(Path file) {
        return Csv.rows(file).stream()
                .mapToDouble(row -> Double.parseDouble(row.get("value")))
                .toArray();
    }

    /** A noisy right-hand side, and after it the scale on which its ordinary entries differ. */
    private static double[] rhs(UglyData data) {
        double[] rhs = Arrays.stream(data.signal)
                .map(signal -> signal + data.random.nextGaussian())
                .toArray();
        rhs[0] *= data.enlargeFirstRow();
        rhs[1] = data.chance(0.2) ? data.upTo(12, "a wild entry") : rhs[1];
        double shift = data.shift("b");
        double scale = data.scale("b");
        if (shift > 0) {
            Arrays.stream(data.rows).forEach(row -> row[0] = 1);
        }
        return IntStream.rangeClosed(0, rhs.length)
                .mapToDouble(i -> i == rhs.length ? scale : (rhs[i] + shift) * scale)
                .toArray();
    }

    private static void assertOptimal(Result result, double ofAnswer, double least, double rounding) {
        double allowed = 1e-6 * Math.abs(least) + rounding;
        assertThat(ofAnswer).as("the answer's excess over %s", least).isLessThanOrEqualTo(allowed);
        assertThat(Math.abs(result.figure("objective") - least))
                .as("the objective's error")
                .isLessThanOrEqualTo(allowed);
    }

    private Case leastSquares(UglyData data, boolean nonnegative, String options) {
        double[] drawn = rhs(data);
        double[] rhs = Arrays.copyOf(drawn, data.rows.length);
        int size = data.rows[0].length;
        double ridge = data.chance(0.3) ? 1 / data.upTo(8, "ridge one in") : 0;
        Result result = solve(data.rows, rhs, "least-squares --ridge " + ridge + " " + options);
        return new Case("least-squares " + options + data.faults, result, () -> {
            double[] l2 = Arrays.stream(UglyData.ones(size)).map(one -> ridge).toArray();
            ExactSum sum = new ExactSum(
                    "squared",
                    1,
                    data.rows,
                    rhs,
                    UglyData.ones(rhs.length),
                    new ExactSum.Terms(l2, new double[size], new double[size], nonnegative));
            double[] found = values(result.file("solution.csv"));
            Exact[] right = sum.minimum(new double[size]);
            assertOptimal(
                    result,
                    sum.value(Exact.of(found)).minus(sum.value(right)).rounded(),
                    sum.value(right).rounded(),
                    sum.costOfRounding(right));
            IntStream.range(0, size)
                    .forEach(j -> assertCoefficient(
                            "x" + j, found[j], right[j].rounded(), drawn[rhs.length] / data.reach(j, 0)));
        });
    }

    /** The Gram matrix of the columns, with a diagonal that keeps it definite once it is rounded. */
    private Case quadratic(UglyData data, boolean nonnegative, String options) {
        int size = data.rows[0].length;
        double margin = 1 + 1 / data.upTo(12, "condition");
        double[][] matrix = new double[size][size];
        for (int at = 0; at < size * size; at++) {
            int j = at / size;
            int k = at % size;
            matrix[j][k] =
                    Arrays.stream(data.rows).mapToDouble(row -> row[j] * row[k]).sum() * (j == k ? margin : 1);
        }
        double scale = data.scale("b");
        double[] rhs = IntStream.range(0, size)
                .mapToDouble(j -> scale
                        * Math.sqrt(matrix[j][j])
                        * data.random.nextGaussian()
                        * (data.chance(0.2) ? data.upTo(12, "b" + j + " times") : 1))
                .toArray();
        Result result = solve(matrix, rhs, "quadratic " + options);
        return new Case("quadratic " + options + data.faults, result, () -> {
            Exact[] origin = Exact.of(new double[size]);
            ExactQuadratic quadratic = new ExactQuadratic(
                    Arrays.stream(matrix).map(Exact::of).toArray(Exact[][]::new),
                    Exact.vector(size, j -> Exact.of(-rhs[j])),
                    new double[size],
                    nonnegative);
            Exact[] right = quadratic.minimum(origin);
            double[] found = values(result.file("solution.csv"));
            Exact fall = quadratic.gain(origin, right);
            assertOptimal(
                    result, fall.minus(quadratic.gain(origin, Exact.of(found))).rounded(), -fall.rounded(), 0);
            IntStream.range(0, size)
                    .forEach(j ->
                            assertCoefficient("x" + j, found[j], right[j].rounded(), scale / Math.sqrt(matrix[j][j])));
        });
    }

    /** The optimum is the greatest that any set of one more row than columns has alone. It need not have one x. */
    private Case maxResidual(UglyData data, String options) {
        double[] rhs = Arrays.copyOf(rhs(data), data.rows.length);
        Result result = solve(data.rows, rhs, "max-residual " + options);
        return new Case("max-residual " + options + data.faults, result, () -> {
            Exact least = IntStream.range(0, 1 << rhs.length)
                    .filter(chosen -> Integer.bitCount(chosen) == data.rows[0].length + 1)
                    .mapToObj(chosen -> levelled(
                            data.rows,
                            rhs,
                            IntStream.range(0, rhs.length)
                                    .filter(i -> (chosen >> i & 1) == 1)
                                    .toArray()))
                    .max(Comparator.naturalOrder())
                    .orElseThrow();
            Exact[] found = Exact.of(values(result.file("solution.csv")));
            Exact worst = IntStream.range(0, rhs.length)
                    .mapToObj(i -> Exact.dot(Exact.of(data.rows[i]), found)
                            .minus(Exact.of(rhs[i]))
                            .abs())
                    .max(Comparator.naturalOrder())
                    .orElseThrow();
            double terms = IntStream.range(0, found.length)
                    .mapToDouble(j -> data.reach(j, 0) * Math.abs(found[j].rounded()))
                    .sum();
            assertOptimal(result, worst.minus(least).rounded(), least.rounded(), Math.ulp(1.0) * terms);
        });
    }

    /** |y · b| / ‖y‖₁ for the y on these rows with Aᵀy = 0, which is what least squares leaves of b. */
    private static Exact levelled(double[][] matrix, double[] rhs, int[] chosen) {
        double[][] rows = Arrays.stream(chosen).mapToObj(i -> matrix[i]).toArray(double[][]::new);
        double[] b = Arrays.stream(chosen).mapToDouble(i -> rhs[i]).toArray();
        double[] zeros = new double[rows[0].length];
        ExactSum sum = new ExactSum("squared", 1, rows, b, UglyData.ones(b.length), ExactSum.Terms.ofReward(zeros));
        Exact[] x = sum.minimum(zeros);
        Exact[] y = Exact.vector(b.length, i -> sum.predictions(i, x)[0].minus(Exact.of(b[i])));
        Exact length = Exact.sum(y.length, i -> y[i].abs());
        return length.sign() == 0 ? length : Exact.dot(y, y).over(length);
    }

    /** The constraints are the data's columns, and one more on a few quiet variables of their own. */
    private Case constrained(UglyData data, String potential, String options) {
        int variables = data.rows.length;
        int constraints = data.rows[0].length + 1;
        double scale = data.scale("x");
        double quiet = data.chance(0.5) ? scale / data.upTo(12, "a part quieter by") : scale;
        double[] truth = IntStream.range(0, variables)
                .mapToDouble(k -> (k < 3 ? quiet : scale) * data.random.nextDouble(0.5, 2))
                .toArray();
        double[][] columns = IntStream.range(0, variables)
                .mapToObj(k -> IntStream.range(0, constraints)
                        .mapToDouble(i -> i == 0 ? (k < 3 ? k + 1 : 0) : k < 3 ? 0 : data.rows[k][i - 1])
                        .toArray())
                .toArray(double[][]::new);
        double[][] matrix = IntStream.range(0, constraints)
                .mapToObj(i ->
                        Arrays.stream(columns).mapToDouble(column -> column[i]).toArray())
                .toArray(double[][]::new);
        double[] rhs = Arrays.stream(matrix)
                .mapToDouble(row -> Exact.dot(Exact.of(row), Exact.of(truth)).rounded())
                .toArray();
        Result result = solve(matrix, rhs, options);
        return new Case(options + data.faults, result, () -> {
            ExactSum dual = new ExactSum(
                    potential,
                    1,
                    columns,
                    new double[variables],
                    UglyData.ones(variables),
                    ExactSum.Terms.ofReward(rhs));
            Exact[] prices = dual.minimum(Arrays.stream(values(result.file("multipliers.csv")))
                    .map(value -> -value)
                    .toArray());
            boolean entropy = potential.equals("poisson");
            assertOptimal(
                    result,
                    0,
                    Exact.of(entropy ? variables : 0).minus(dual.value(prices)).rounded(),
                    0);
            double[] found = values(result.file("solution.csv"));
            for (int k = 0; k < variables; k++) {
                Exact price = dual.predictions(k, prices)[0];
                double right = entropy
                        ? price.exp().rounded()
                        : Math.max(price.rounded(), potential.equals("squared") ? Double.NEGATIVE_INFINITY : 0);
                assertCoefficient("x" + k, found[k], right, 2 * (k < 3 ? quiet : scale));
            }
        });
    }
}
