package io.dualgap.methods;

import static org.assertj.core.api.Assertions.assertThat;

import io.dualgap.methods.smooth.Evaluation;
import io.dualgap.methods.smooth.Lbfgs;
import io.dualgap.methods.smooth.Newton;
import java.util.ArrayList;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import org.junit.jupiter.api.Test;

class SolveLoopTest {
    private final List<TraceRow> trace = new ArrayList<>();

    @Test
    void roundLimitHoldsInsideAStepAndEveryRoundIsTraced() {
        Projection problem = Projection.random(1, 30, false);
        Solution solution = SolveLoop.solve(new Newton(), problem, Limits.of(1e-12, 7), trace::add);

        assertThat(solution.status()).isEqualTo(Status.ROUND_LIMIT);
        assertThat(problem.meter().rounds()).isEqualTo(7);
        assertThat(trace).extracting(TraceRow::round).containsExactly(1L, 2L, 3L, 4L, 5L, 6L, 7L);
        assertThat(solution.message()).contains("7 rounds", "against tolerance 1.00e-12");
    }

    @Test
    void timeLimitStillGivesTheStartingPoint() {
        Solution solution =
                SolveLoop.solve(new Lbfgs(), Projection.random(1, 5, false), new Limits(1e-6, 100, 0), trace::add);

        assertThat(solution.status()).isEqualTo(Status.TIME_LIMIT);
        assertThat(solution.best().point()).containsOnly(0);
    }

    @Test
    void theBestPointIsReturnedNotTheLast() {
        Solution solution = solve(step -> step == 2 ? 0.01 : 0.5, 5);

        assertThat(solution.status()).isEqualTo(Status.STALLED);
        assertThat(solution.best().point()).containsExactly(2);
    }

    @Test
    void endlessStepsThatGainNothingAreAStallNotConvergence() {
        assertThat(solve(step -> 0.5, Integer.MAX_VALUE).status()).isEqualTo(Status.STALLED);
    }

    @Test
    void anIterateThatIsNotANumberIsDivergence() {
        assertThat(solve(step -> step < 3 ? 0.5 : Double.NaN, 10).status()).isEqualTo(Status.DIVERGED);
    }

    /** Runs a method whose gap at each step is scripted. */
    private Solution solve(IntToDoubleFunction gap, int steps) {
        Method<Problem> scripted = problem -> new Method.Run() {
            private int step;

            @Override
            public Iterate current() {
                Certificate certificate = Certificate.ofGap(1 + gap.applyAsDouble(step), 1, 0, 0);
                return new Evaluation(new double[] {step + 0 * certificate.objective()}, 0, new double[1], certificate);
            }

            @Override
            public boolean step() {
                return ++step < steps;
            }
        };
        return SolveLoop.solve(scripted, Projection.random(1, 2, false), Limits.of(1e-6, 100), trace::add);
    }
}
