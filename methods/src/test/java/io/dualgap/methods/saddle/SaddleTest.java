package io.dualgap.methods.saddle;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.dualgap.methods.Certificate;
import io.dualgap.methods.Meter;
import io.dualgap.methods.Profile;
import io.dualgap.methods.Status;
import io.dualgap.methods.catalogue.GeneralMethods;
import io.dualgap.methods.linalg.Vectors;
import io.dualgap.methods.minimize.Domain;
import io.dualgap.methods.minimize.Minimum;
import io.dualgap.methods.minimize.SaddleFinder;
import io.dualgap.methods.minimize.SaddleFunction;
import io.dualgap.methods.smooth.Evaluation;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.MethodSource;

class SaddleTest {
    private static final SaddleFinder PRODUCT = SaddleFinder.of(
            (x, y, forX, forY) -> {
                forX[0] = y[0];
                forY[0] = x[0];
                return x[0] * y[0];
            },
            1);

    static Stream<String> all() {
        return GeneralMethods.CATALOGUE.suiting(Profile.of(SaddleProblem.class)).stream();
    }

    @Test
    void descentAscentDivergesOnTheProductAndSaysSo() {
        Minimum result = PRODUCT.method("descent-ascent").from(new double[] {1}, new double[] {1});

        assertThat(result.status()).isEqualTo(Status.DIVERGED);
        assertThat(result.message()).contains("diverged");
    }

    @Test
    void everyOtherMethodFindsTheOriginOrItsMeanDoes() {
        assertThat(all().skip(1)).allSatisfy(method -> {
            Minimum result = PRODUCT.method(method)
                    .tolerance(method.endsWith("alternating") ? 1e-2 : 1e-8)
                    .from(new double[] {1}, new double[] {1});
            assertThat(result.status()).as("%s", result).isEqualTo(Status.CONVERGED);
            assertThat(result.point())
                    .containsExactly(new double[2], within(method.endsWith("alternating") ? 2e-2 : 2e-8));
        });
    }

    /** x² / 2 + (x − 1) y − y² / 2 has its saddle at (1/2, −1/2). */
    @ParameterizedTest
    @MethodSource("all")
    void allSolveAStronglyConvexConcaveProblem(String method) {
        SaddleFunction function = (x, y, forX, forY) -> {
            forX[0] = x[0] + y[0];
            forY[0] = x[0] - 1 - y[0];
            return x[0] * x[0] / 2 + (x[0] - 1) * y[0] - y[0] * y[0] / 2;
        };

        Minimum result =
                SaddleFinder.of(function, Math.sqrt(2)).method(method).from(new double[] {3}, new double[] {2});

        assertThat(result.point()).containsExactly(new double[] {0.5, -0.5}, within(1e-5));
    }

    /** The game with payoffs (2, −1; −1, 1) has value 1/5, and both sides play (2/5, 3/5). */
    @Test
    void aMatrixGameIsSolvedWithAProvedGap() {
        SaddleFunction payoff = (x, y, forX, forY) -> {
            System.arraycopy(new double[] {2 * y[0] - y[1], y[1] - y[0]}, 0, forX, 0, 2);
            System.arraycopy(new double[] {2 * x[0] - x[1], x[1] - x[0]}, 0, forY, 0, 2);
            return Vectors.dot(x, forX);
        };

        Minimum result = SaddleFinder.of(payoff, 2.62)
                .over(Domain.simplex(), Domain.simplex())
                .from(new double[] {1, 0}, new double[] {1, 0});

        assertThat(result.point()).containsExactly(new double[] {0.4, 0.6, 0.4, 0.6}, within(1e-5));
        assertThat(0.2).isBetween(result.lowerBound(), result.value());
    }

    /** For x·y, the gap against the best u in the unit square is |x̄| + |ȳ|. */
    @ParameterizedTest
    @EnumSource(
            names = {
                "EXTRAGRADIENT",
                "PAST",
                "REFLECTED",
                "FORWARD_BACKWARD_FORWARD",
                "OPTIMISTIC",
                "EXTRAGRADIENT_MOMENTUM",
                "CHAMBOLLE_POCK"
            })
    void theMeansGapFallsAsOneOverK(SaddleMethod method) {
        SaddleMethod.State run = method.start(new SaddleProblem() {
            @Override
            public double[] start() {
                return new double[] {1, 1};
            }

            @Override
            public Meter meter() {
                return new Meter();
            }

            @Override
            public int split() {
                return 1;
            }

            @Override
            public double smoothness() {
                return 1;
            }

            @Override
            public Evaluation evaluate(double[] z) {
                return new Evaluation(z, z[0] * z[1], new double[] {z[1], -z[0]}, Certificate.exact(0));
            }

            @Override
            public double[] project(double[] z) {
                return z;
            }
        });

        for (int k = 1; k <= 500; k++) {
            run.step();
            assertThat(Vectors.norm(run.mean, 1)).isLessThanOrEqualTo(8 / (2 * run.gamma * k));
        }
    }
}
