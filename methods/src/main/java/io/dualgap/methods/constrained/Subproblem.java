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

/**
 * The smooth function that an outer method poses at each of its steps.
 *
 * @param function gives values that include the term's
 */
public record Subproblem(
        Function<double[], Evaluation> function, ProxTerm term, double[] scales, double[] start, Meter meter)
        implements SmoothProblem {
    private static final int MAX_STEPS = 2000;
    private static final double ROUNDING = 1e-15;

    @Override
    public Evaluation evaluate(double[] point) {
        return function.apply(point);
    }

    /** Runs L-BFGS, or Nesterov's method for a term other than a box, until the gradient mapping shrinks so much. */
    public double[] minimise(double reduction) {
        Descent run =
                term.equals(L1Term.NONE) || term instanceof Box ? new Lbfgs().start(this) : new Nesterov().start(this);
        DoubleSupplier slope =
                () -> term.stationarity(run.latest().point(), run.latest().gradient());
        double wanted = Math.max(reduction * slope.getAsDouble(), ROUNDING * Vectors.norm(start));
        int steps = 0;
        while (steps < MAX_STEPS && slope.getAsDouble() > wanted && run.step()) {
            steps++;
        }
        return run.latest().point();
    }
}
