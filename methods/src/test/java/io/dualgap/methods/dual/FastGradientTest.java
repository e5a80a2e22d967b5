package io.dualgap.methods.dual;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.dualgap.methods.Certificate;
import io.dualgap.methods.Method;
import io.dualgap.methods.Projection;
import io.dualgap.methods.linalg.Vectors;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;

class FastGradientTest {
    /** Theorem 2, with 2L for L because doubling may overshoot by that much. */
    @Property(tries = 20, seed = "1")
    void gapAndResidualOfTheAverageFallAsOneOverNSquared(@ForAll long seed) {
        Projection problem = Projection.random(seed, 12, false);
        double radius = problem.dualRadius();
        Method.Run run = new FastGradient(false).start(problem);

        for (int n = 1; n <= 150; n++) {
            assertThat(run.step()).isTrue();
            double[] x = problem.primal(run.current());
            double bound = 18 * 2 * problem.lipschitz() * radius * radius / (n * n);
            Certificate certificate = run.current().certificate();

            assertThat(Vectors.dot(x, x) / 2).isLessThanOrEqualTo(certificate.objective() * (1 + 1e-12));
            assertThat(certificate.objective() - certificate.bound()).isLessThanOrEqualTo(bound);
            assertThat(radius * Vectors.norm(problem.residual(x))).isLessThanOrEqualTo(bound);
        }
        assertThat(PrimalAverage.of(run.current()).weights()).hasSize(150);
        assertThat(Vectors.sum(PrimalAverage.of(run.current()).weights())).isCloseTo(1, within(1e-12));
    }
}
