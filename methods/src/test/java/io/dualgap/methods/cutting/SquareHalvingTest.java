package io.dualgap.methods.cutting;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.dualgap.methods.Iterate;
import io.dualgap.methods.Limits;
import io.dualgap.methods.Method;
import io.dualgap.methods.Projection;
import io.dualgap.methods.Solution;
import io.dualgap.methods.SolveLoop;
import io.dualgap.methods.Status;
import io.dualgap.methods.TraceRow;
import io.dualgap.methods.dual.PrimalAverage;
import io.dualgap.methods.minimize.Domain;
import io.dualgap.methods.minimize.KnownProblem;
import io.dualgap.methods.minimize.Minimizer;
import io.dualgap.methods.minimize.Minimum;
import io.dualgap.methods.smooth.SmoothProblem;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The experiments of Pasechnyuk and Stonyakin. */
class SquareHalvingTest {
    private static final double LEAST = 3.1241965;
    private static final Domain SQUARE = Domain.box(new double[] {-1, -1}, new double[] {1, 1});

    private static double value(double[] x) {
        return Math.pow(x[0] + 1, 2) + x[1] * x[1] - x[0] + Math.exp(x[0]) + Math.exp(x[1] + 1);
    }

    /** Each partial derivative is wrong by the given amount. */
    private static Minimizer experiment(double error) {
        return Minimizer.of((x, gradient) -> {
                    gradient[0] = 2 * (x[0] + 1) - 1 + Math.exp(x[0]) + error;
                    gradient[1] = 2 * x[1] + Math.exp(x[1] + 1) - error;
                    return value(x);
                })
                .over(SQUARE)
                .lipschitz(10.993)
                .smoothness(10.508)
                .oracleError(0, Math.sqrt(2) * error);
    }

    @Test
    void findsThePapersMinimum() {
        Minimum minimum = experiment(0).method("square").from(new double[2]);

        assertThat(minimum.status()).isEqualTo(Status.CONVERGED);
        assertThat(minimum.value()).isCloseTo(3.124, within(5e-4));
        assertThat(minimum.point()).containsExactly(new double[] {-0.74, -0.69}, within(5e-3));
    }

    @ParameterizedTest
    @CsvSource({"5e-2, 0, 11", "1e-4, 0, 20", "5e-2, 1e-3, 11"})
    void everyPointLeftAfterTheTheoremsStepsIsAccurate(double accuracy, double gradientError, int steps) {
        SmoothProblem problem = KnownProblem.pose(experiment(gradientError), 0, 0);
        SquareHalving.State run = new SquareHalving(accuracy).start(problem);

        assertThat(steps(10.993, 2, accuracy)).isEqualTo(steps);
        assertThat(SquareHalving.lineAccuracy(problem.constants(), 2, accuracy))
                .isBetween(accuracy / 1000, accuracy / 150);
        IntStream.range(0, steps).forEach(k -> run.step());

        for (double[] first : List.of(run.lower, run.upper)) {
            for (double[] second : List.of(run.lower, run.upper)) {
                assertThat(value(new double[] {first[0], second[1]})).isBetween(LEAST - 1e-7, LEAST + accuracy);
            }
        }
    }

    /** The paper's runs for a guaranteed 5e-2: 11 steps of two gradients each, and 42 of one. */
    @Test
    void itNeedsFewerGradientsThanTheEllipsoidForItsGuarantee() {
        Method.Run square = new SquareHalving(5e-2).start(KnownProblem.pose(experiment(0), 0, 0));
        Method.Run ellipsoid =
                new Ellipsoid().start(KnownProblem.pose(experiment(0).radius(Math.sqrt(2)), 0, 0));
        int ellipsoidSteps = (int) Math.ceil(2 * 2 * 2 * Math.log(10.993 * Math.sqrt(2) / 5e-2));

        IntStream.range(0, 11).forEach(k -> square.step());
        IntStream.range(0, 42).forEach(k -> ellipsoid.step());

        assertThat(2 * steps(10.993, 2, 5e-2)).isLessThan(ellipsoidSteps);
        assertThat(value(square.current().point()) - LEAST).isLessThan(5e-4);
        assertThat(value(ellipsoid.current().point()) - LEAST).isLessThan(2.5e-2);
    }

    /** |x − y| + 0.9 x is least at the origin. Which half is dropped depends on the side of the kink that is met. */
    @Test
    void aKinkCanDefeatItButNeverFoolTheCertificate() {
        List<Minimum> runs = DoubleStream.of(-1, 0, 1)
                .boxed()
                .flatMap(atKink -> Stream.of(1e-2, 1e-4, 1e-6)
                        .map(tolerance -> Minimizer.of((x, gradient) -> {
                                    double side = Math.abs(x[0] - x[1]) < 1e-3 && atKink != 0
                                            ? atKink
                                            : Math.signum(x[0] - x[1]);
                                    gradient[0] = side + 0.9;
                                    gradient[1] = -side;
                                    return Math.abs(x[0] - x[1]) + 0.9 * x[0];
                                })
                                .nonsmooth()
                                .over(Domain.box(new double[2], new double[] {1, 1}))
                                .method("square")
                                .tolerance(tolerance)
                                .from(new double[] {1, 1})))
                .toList();

        assertThat(runs)
                .anyMatch(run -> run.value() > 0.4)
                .allMatch(run -> run.status() != Status.CONVERGED || run.value() <= 1e-2);
    }

    @Test
    void theEllipsoidRecoversThePrimalFromItsCuts() {
        Projection problem = Projection.random(1, 4, true);
        List<Iterate> averages = new ArrayList<>();

        Solution solution = SolveLoop.solve(new Ellipsoid(), problem, Limits.of(1e-7, 5000), new SolveLoop.Observer() {
            @Override
            public void traced(TraceRow row) {}

            @Override
            public void reached(Iterate iterate) {
                averages.addAll(PrimalAverage.of(iterate).weights().length > 1 ? List.of(iterate) : List.of());
            }
        });

        assertThat(solution.status()).isEqualTo(Status.CONVERGED);
        assertThat(problem.primal(solution.best())).containsExactly(problem.optimum(), within(1e-5));
        assertThat(averages)
                .isNotEmpty()
                .last()
                .satisfies(last -> assertThat(problem.primal(last)).containsExactly(problem.optimum(), within(1e-3)));
    }

    /** The theorem's number of steps. */
    private static int steps(double lipschitz, double side, double accuracy) {
        return (int) Math.ceil(Math.log(2 * Math.sqrt(2) * lipschitz * side / accuracy) / Math.log(2));
    }
}
