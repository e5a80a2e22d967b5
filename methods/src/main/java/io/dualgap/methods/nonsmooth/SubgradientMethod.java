package io.dualgap.methods.nonsmooth;

import io.dualgap.methods.Iterate;
import io.dualgap.methods.Method;
import io.dualgap.methods.linalg.Vectors;
import io.dualgap.methods.smooth.Descent;
import io.dualgap.methods.smooth.SmoothProblem;

/**
 * x ← prox(x − γ g) for a subgradient g, with γ from one of three rules. R is the problem's reach, and G is Σ ‖g‖² so
 * far. For a function with subgradients no longer than M, the error of the best point falls as MR / √k, up to a
 * logarithm.
 */
public enum SubgradientMethod implements Method<SmoothProblem> {
    /**
     * γ = R / M√k; or, given μ, γ = 2 / μ(k + 1) but no move beyond R, for an error of 2M² / μk. An undeclared M is the
     * longest g so far.
     */
    PLAIN,
    /** γ = R / √G, which needs no M. */
    ADAGRAD_NORM,
    /**
     * Distance over gradients: R is replaced by the farthest that the point has moved (Ivgi, Hinder and Carmon, 2023).
     */
    DOG;

    /** DoG's first move, as a share of the reach. */
    private static final double FIRST_MOVE = 1e-3;

    @Override
    public Run start(SmoothProblem problem) {
        double mu = problem.constants().convexity();
        return new Descent(problem) {
            private final Incumbent incumbent = new Incumbent(problem, current);
            private double longest =
                    problem.constants().lipschitz() > 0 ? problem.constants().lipschitz() : 0;
            private double farthest = FIRST_MOVE * problem.reach();
            private double squares;
            private int steps;

            @Override
            public Iterate current() {
                return incumbent.certified();
            }

            @Override
            public boolean step() {
                double norm = Vectors.norm(current.gradient());
                steps++;
                squares += norm * norm;
                longest = Math.max(longest, norm);
                farthest = Math.max(farthest, Vectors.norm(Vectors.minus(current.point(), problem.start())));
                double length = squares == 0 ? problem.reach() : length();
                incumbent.weigh(current, SubgradientMethod.this == PLAIN && mu > 0 ? steps : length);
                current = problem.evaluate(
                        problem.term().prox(Vectors.plus(current.point(), -length, current.gradient()), length));
                incumbent.offer(current);
                return true;
            }

            private double length() {
                return switch (SubgradientMethod.this) {
                    case PLAIN ->
                        mu > 0
                                ? Math.min(2 / (mu * (steps + 1)), problem.reach() / Vectors.norm(current.gradient()))
                                : problem.reach() / (longest * Math.sqrt(steps));
                    case ADAGRAD_NORM -> problem.reach() / Math.sqrt(squares);
                    case DOG -> farthest / Math.sqrt(squares);
                };
            }
        };
    }
}
