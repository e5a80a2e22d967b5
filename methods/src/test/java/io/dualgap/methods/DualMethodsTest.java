package io.dualgap.methods;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.dualgap.methods.dual.FastGradient;
import io.dualgap.methods.smooth.Lbfgs;
import io.dualgap.methods.smooth.Newton;
import java.util.List;
import net.jqwik.api.Example;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;

class DualMethodsTest {
    @Property(tries = 40, seed = "1")
    void everyMethodFindsTheLeastNormSolution(
            @ForAll long seed, @ForAll @IntRange(min = 2, max = 15) int rows, @ForAll boolean dense) {
        List<Method<? super Projection>> methods = List.of(new Lbfgs(), new Newton(), new FastGradient());
        for (Method<? super Projection> method : methods) {
            Projection problem = Projection.random(seed, rows, dense);
            Solution solution = SolveLoop.solve(method, problem, Limits.of(1e-9, 5000), row -> {});

            assertThat(solution.status()).as("%s", method).isEqualTo(Status.CONVERGED);
            assertThat(problem.primal(solution.best())).containsExactly(problem.optimum(), within(1e-6));
        }
    }

    @Example
    void newtonNeedsFewRoundsDespiteASingularHessian() {
        Projection problem = Projection.random(3, 20, true);

        assertThat(SolveLoop.solve(new Newton(), problem, Limits.of(1e-10, 6), row -> {})
                        .status())
                .isEqualTo(Status.CONVERGED);
    }
}
