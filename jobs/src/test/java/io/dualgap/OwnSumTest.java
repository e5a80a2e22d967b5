package io.dualgap;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.within;

import io.dualgap.methods.Status;
import io.dualgap.methods.linalg.Vectors;
import io.dualgap.methods.minimize.Minimizer;
import io.dualgap.methods.minimize.Minimum;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.math3.stat.regression.OLSMultipleLinearRegression;
import org.apache.spark.api.java.JavaSparkContext;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The four methods on a caller's own terms. */
@ExtendWith(DirectRounds.class)
class OwnSumTest {
    private static final double[] UNITS = {1, 1e3, 1e-2, 5};

    /** Features in very different units, and then a label. They are sorted by it, so the partitions differ. */
    private static List<double[]> examples(int count) {
        Random random = new Random(3);
        return Stream.generate(() -> {
                    double shared = random.nextGaussian();
                    double[] example = Vectors.of(5, j -> j < 4 ? UNITS[j] * (shared + random.nextGaussian()) : 0);
                    example[4] = example[0] - example[1] / 500 + 30 * example[2] + random.nextGaussian();
                    return example;
                })
                .limit(count)
                .sorted(Comparator.comparingDouble(example -> example[4]))
                .toList();
    }

    private static RddMean<double[]> squares(List<double[]> examples, int partitions) {
        JavaSparkContext spark =
                JavaSparkContext.fromSparkContext(TestSpark.session().sparkContext());
        return RddMean.of(spark.parallelize(new ArrayList<>(examples), partitions), (example, x, gradient) -> {
            double residual =
                    IntStream.range(0, 4).mapToDouble(j -> example[j] * x[j]).sum() - example[4];
            IntStream.range(0, 4).forEach(j -> gradient[j] += residual * example[j]);
            return residual * residual / 2;
        });
    }

    private static double leastValue(List<double[]> examples) {
        OLSMultipleLinearRegression regression = new OLSMultipleLinearRegression();
        regression.setNoIntercept(true);
        regression.newSampleData(
                examples.stream().mapToDouble(example -> example[4]).toArray(),
                examples.stream().map(example -> Arrays.copyOf(example, 4)).toArray(double[][]::new));
        return regression.calculateResidualSumOfSquares() / (2 * examples.size());
    }

    @ParameterizedTest
    @CsvSource({
        "saga, 300, 3, 1e-8",
        "admm, 300, 3, 1e-8",
        "dca, 300, 3, 1e-8",
        "sgd, 300, 3, 1e-2",
        "admm, 9, 11, 1e-6",
        "saga, 9, 11, 1e-6"
    })
    void eachReachesTheLeastSquares(String method, int count, int partitions, double tolerance) {
        List<double[]> examples = examples(count);
        double least = leastValue(examples);
        try (RddMean<double[]> mean = squares(examples, partitions)) {
            Minimum minimum = Minimizer.of(mean)
                    .least(least)
                    .method(method)
                    .tolerance(tolerance)
                    .maxRounds(1000)
                    .from(new double[4]);

            assertThat(minimum.status()).as(minimum.message()).isEqualTo(Status.CONVERGED);
            assertThat(mean.evaluate(minimum.point(), new double[4])).isCloseTo(least, within(tolerance));
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"saga", "admm", "dca"})
    void anL1TermLeavesExactZerosWhereItsConditionHolds(String method) {
        try (RddMean<double[]> mean = squares(examples(300), 3)) {
            double[] point = Minimizer.of(mean)
                    .plusL1(0.2)
                    .method(method)
                    .maxRounds(1000)
                    .from(new double[4])
                    .point();

            double[] gradient = new double[4];
            mean.evaluate(point, gradient);
            assertThat(point[2]).isZero();
            assertThat(Math.abs(gradient[2])).isLessThan(0.2);
            assertThat(gradient[0]).isCloseTo(-0.2, within(1e-5));
        }
    }

    @Test
    void aFunctionThatIsNoSmoothSumIsRefused() {
        try (RddMean<double[]> mean = squares(examples(10), 2)) {
            assertThatIllegalArgumentException()
                    .isThrownBy(
                            () -> Minimizer.of(mean).nonsmooth().method("admm").from(new double[4]))
                    .withMessageContaining("a smooth RddMean");
            assertThat(Minimizer.of(mean::evaluate).methods(4)).doesNotContain("sgd", "saga", "admm", "dca");
        }
    }
}
