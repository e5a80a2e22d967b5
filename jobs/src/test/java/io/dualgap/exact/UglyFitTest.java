package io.dualgap.exact;

import static org.assertj.core.api.Assertions.assertThat;

import io.dualgap.Csv;
import io.dualgap.Result;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

class UglyFitTest extends SeededCases {
    private static final List<String> LOSSES =
            List.of("squared", "huber", "poisson", "logistic", "squared-hinge", "multinomial");

    @Test
    @Tag("slow")
    void theDefaultMethodSolvesThemAndIsRight() {
        convergeAndAgree(120, 0.95, seed -> new Problem(seed).solvedWith(""));
    }

    /** These work in plain doubles, so they may stop short far more often. They may never be wrong. */
    @Test
    void noOtherMethodIsEverWrong() {
        List<String> methods = List.of("lbfgs", "admm", "saga", "dca", "nesterov");
        convergeAndAgree(
                30,
                0.3,
                seed -> new Problem(seed)
                        .solvedWith("--max-rounds 80 --method " + methods.get((int) (seed % methods.size()))));
    }

    private final class Problem {
        private final String loss;
        private final UglyData data;
        private final int columns;
        private final int width;
        private final double[] labels;
        private final double[] weights;
        private final double l2;
        private final double l1;

        /** The scale on which ordinary predictions differ. */
        private double unit = 1;

        Problem(long seed) {
            loss = LOSSES.get((int) (seed % LOSSES.size()));
            width = loss.equals("multinomial") ? 3 : 1;
            columns = 1 + (int) (seed / LOSSES.size() % (width == 1 ? 4 : 2));
            data = new UglyData(seed, 60, columns);
            labels = Arrays.stream(data.signal).map(this::label).toArray();
            weights = data.chance(0.3)
                    ? data.random.doubles(labels.length, 0.1, 3).toArray()
                    : UglyData.ones(labels.length);
            spoil();
            int penalty = data.random.nextInt(width == 1 ? 5 : 4);
            l2 = penalty == 2 || penalty == 3 ? 1 / data.upTo(8, "l2 one in") : 0;
            l1 = penalty == 4 ? 1 / data.upTo(6, "l1 one in") : 0;
        }

        private double label(double signal) {
            double noisy = signal + data.random.nextGaussian();
            return switch (loss) {
                case "poisson" -> Math.floor(Math.exp(1 + noisy / 2));
                case "logistic", "squared-hinge" -> noisy + data.random.nextGaussian() > 0 ? 1 : -1;
                case "multinomial" ->
                    data.chance(0.6) ? data.random.nextInt(3) : noisy < -0.5 ? 0 : noisy < 0.5 ? 1 : 2;
                default -> noisy;
            };
        }

        private void spoil() {
            double hugeRow = loss.equals("poisson") ? 1 : data.enlargeFirstRow();
            if (loss.equals("squared") || loss.equals("huber")) {
                labels[0] *= hugeRow;
                labels[1] = data.chance(0.3) ? data.upTo(12, "a wild label") : labels[1];
                double shift = data.shift("labels");
                unit = data.scale("labels");
                Arrays.setAll(labels, i -> (labels[i] + shift) * unit);
            } else if (loss.equals("poisson") && data.chance(0.6)) {
                double factor = Math.floor(data.upTo(12, "some counts times"));
                int every = data.chance(0.5) ? 2 : labels.length;
                Arrays.setAll(labels, i -> i % every == 0 ? (1 + labels[i]) * factor : labels[i]);
            }
        }

        Case solvedWith(String options) {
            Stream<String> header = Stream.of("label,w,"
                    + IntStream.range(0, columns).mapToObj(j -> "x" + j).collect(Collectors.joining(",")));
            Stream<String> lines = IntStream.range(0, labels.length)
                    .mapToObj(i -> (width > 1 ? "" + (int) labels[i] : "" + labels[i]) + "," + weights[i] + ","
                            + UglyData.joined(data.rows[i], ","));
            Result result = run(
                    "fit --quiet --weight w --loss " + loss + " --l2 " + l2 + " --l1 " + l1 + " " + options,
                    "--data",
                    file("data.csv", Stream.concat(header, lines).toArray(String[]::new)));
            return new Case(loss + " " + columns + " " + options + data.faults, result, () -> check(result));
        }

        private void check(Result result) {
            Map<String, Double> written = width == 1
                    ? Csv.numbers(result.file("coefficients.csv"), "weight", "feature")
                    : Csv.numbers(result.file("coefficients.csv"), "weight", "feature", "class");
            double[] found = IntStream.range(0, (columns + 1) * width)
                    .mapToDouble(k -> written.getOrDefault(
                            (k < width ? "(intercept)" : "x" + (k / width - 1)) + (width > 1 ? ">" + k % width : ""),
                            0.0))
                    .toArray();
            double total = Arrays.stream(weights).sum();
            ExactSum sum = new ExactSum(
                    loss,
                    width,
                    Arrays.stream(data.rows)
                            .map(row -> IntStream.rangeClosed(0, columns)
                                    .mapToDouble(j -> j == 0 ? 1 : row[j - 1])
                                    .toArray())
                            .toArray(double[][]::new),
                    labels,
                    Arrays.stream(weights).map(weight -> weight / total).toArray(),
                    new ExactSum.Terms(penalty(l2), penalty(l1), new double[found.length], false));
            Exact[] right = sum.minimum(found);
            double least = sum.value(right).rounded();
            double allowed = 1e-6 * Math.abs(least) + sum.costOfRounding(right);
            assertThat(sum.value(Exact.of(found)).minus(sum.value(right)).rounded())
                    .as("the model's excess")
                    .isLessThanOrEqualTo(allowed);
            assertThat(Math.abs(result.figure("objective") - least))
                    .as("the objective's error")
                    .isLessThanOrEqualTo(allowed);
            assertThat(result.figure("lower_bound")).as("the bound").isLessThanOrEqualTo(least + allowed / 100);
            for (int k = 0; k < found.length; k++) {
                int column = k / width - 1;
                double reach = column < 0 ? 1 : data.reach(column, data.rows[2][column]) / 2;
                assertCoefficient("coefficient " + k, found[k], right[k].rounded(), unit / reach);
            }
        }

        private double[] penalty(double weight) {
            return IntStream.range(0, (columns + 1) * width)
                    .mapToDouble(k -> k < width ? 0 : weight)
                    .toArray();
        }
    }
}
