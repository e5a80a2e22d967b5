package io.dualgap.methods.system;

import io.dualgap.methods.AbstractRun;
import io.dualgap.methods.Method;
import io.dualgap.methods.constrained.Subproblem;
import io.dualgap.methods.linalg.Vectors;
import io.dualgap.methods.prox.L1Ball;
import io.dualgap.methods.smooth.Evaluation;

/**
 * The method of multipliers for ‖r‖∞ = max of y · r over ‖y‖₁ ≤ 1, with r = Ax − b. Each step minimises the smooth
 * function y⁺ · r − ‖y⁺ − y‖² / 2ρ, where y⁺ is y + ρr projected on that ball, and takes y⁺ for y. On this linear
 * program, exact steps would end in finitely many.
 */
public final class Minimax implements Method<MaxResidual> {
    private static final double GROWTH = 3;
    private static final double MAX_GROWTH = 1e5;
    private static final double INNER_REDUCTION = 1e-3;

    @Override
    public Run start(MaxResidual problem) {
        double[] first = problem.residual(problem.start());
        double firstPenalty = 1 / Vectors.norm(first, 1);
        return new AbstractRun<>(problem.certify(problem.start(), new double[first.length])) {
            private double[] y = new double[first.length];
            private double penalty = firstPenalty;

            @Override
            public boolean step() {
                double[] x = new Subproblem(
                                this::smoothed, problem.set(), problem.scales(), current.point(), problem.meter())
                        .minimise(INNER_REDUCTION);
                y = prices(problem.residual(x));
                current = problem.certify(x, y);
                double ceiling = Math.max(
                        firstPenalty, 1 / (y.length * current.certificate().objective()));
                penalty = Math.min(GROWTH * penalty, MAX_GROWTH * ceiling);
                return true;
            }

            private double[] prices(double[] residual) {
                return new L1Ball(1).prox(Vectors.plus(y, penalty, residual), 1);
            }

            private Evaluation smoothed(double[] x) {
                double[] residual = problem.residual(x);
                double[] prices = prices(residual);
                double value = Vectors.dot(prices, residual)
                        - Math.pow(Vectors.norm(Vectors.minus(prices, y)), 2) / (2 * penalty);
                return new Evaluation(x, value, problem.slope(prices), current.certificate());
            }
        };
    }
}
