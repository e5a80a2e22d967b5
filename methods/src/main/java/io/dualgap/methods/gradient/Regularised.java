package io.dualgap.methods.gradient;

import io.dualgap.methods.Method;
import io.dualgap.methods.linalg.Vectors;
import io.dualgap.methods.smooth.Constants;
import io.dualgap.methods.smooth.Cut;
import io.dualgap.methods.smooth.Evaluation;
import io.dualgap.methods.smooth.ForwardingProblem;
import io.dualgap.methods.smooth.SmoothProblem;

/**
 * The regularisation construction: a method for strongly convex functions is run on f + μ ‖x − x₀‖² / 2. With μ ≤ ε /
 * R², a point within ε / 2 of that minimum is within ε of f's. The certificates remain those of f. See Gasnikov's
 * thesis on equilibria in transport networks (2016).
 *
 * @param accuracy ε
 */
public record Regularised(Method<SmoothProblem> method, double accuracy) implements Method<SmoothProblem> {
    /** A certificate lags the true error, so μ is this share of what the bound allows. */
    private static final double MARGIN = 0.1;

    @Override
    public Run start(SmoothProblem problem) {
        return method.start(problem(problem, MARGIN * accuracy / Math.pow(problem.reach(), 2)));
    }

    /** The problem plus μ ‖x − x₀‖² / 2. */
    public static SmoothProblem problem(SmoothProblem problem, double mu) {
        return new ForwardingProblem(problem, problem.start()) {
            @Override
            public Evaluation evaluate(double[] point) {
                Evaluation at = problem.evaluate(point);
                double[] offset = Vectors.minus(point, problem.start());
                return new Evaluation(
                        point,
                        at.value() + mu * Vectors.dot(offset, offset) / 2,
                        Vectors.plus(at.gradient(), mu, offset),
                        at.certificate());
            }

            @Override
            public Constants constants() {
                return problem.constants().regularised(mu);
            }

            /** This function's tangent planes need not lie below f. */
            @Override
            public Evaluation tightened(Evaluation at, Cut cut) {
                return at;
            }
        };
    }
}
