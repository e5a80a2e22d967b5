package io.dualgap.methods.constrained;

import io.dualgap.methods.Meter;
import io.dualgap.methods.gradient.Nesterov;
import io.dualgap.methods.linalg.Vectors;
import io.dualgap.methods.prox.Box;
import io.dualgap.methods.prox.L1Term;
import io.dualgap.methods.prox.ProxTerm;
import io.dualgap.methods.smooth.Descent;
import io.dualgap.methods.smooth.Evaluation;
import io.dualgap.methods.smooth.Lbfgs;
import io.dualgap.methods.smooth.SmoothProblem;
import java.util.function.DoubleSupplier;
import java.util.function.Function;

/** Minimises the smooth function that an outer method poses, as far as it asks. */
public final class Subproblem {
    private static final int MAX_STEPS = 2000;

    private static final double ROUNDING = 1e-15;

    private Subproblem() {}

    /**
     * Runs L-BFGS, or Nesterov's method for a term other than a box, until the gradient mapping has shrunk by a factor.
     *
     * @param function gives values that include the term's
     */
    public static Evaluation solve(
            Meter meter,
            Function<double[], Evaluation> function,
            ProxTerm term,
            double[] scales,
            double[] start,
            double reduction) {
        SmoothProblem problem = new SmoothProblem() {
            @Override
            public double[] start() {
                return start;
            }

            @Override
            public Meter meter() {
                return meter;
            }

            @Override
            public Evaluation evaluate(double[] point) {
                return function.apply(point);
            }

            @Override
            public double[] scales() {
                return scales;
            }

            @Override
            public ProxTerm term() {
                return term;
            }
        };
        Descent run = term.equals(L1Term.NONE) || term instanceof Box
                ? new Lbfgs().start(problem)
                : new Nesterov().start(problem);
        DoubleSupplier slope =
                () -> term.stationarity(run.latest().point(), run.latest().gradient());
        double wanted = Math.max(reduction * slope.getAsDouble(), ROUNDING * Vectors.norm(start));
        int steps = 0;
        while (steps < MAX_STEPS && slope.getAsDouble() > wanted && run.step()) {
            steps++;
        }
        return run.latest();
    }
}
