package io.dualgap.methods.constrained;

import io.dualgap.methods.AbstractProblem;
import io.dualgap.methods.AbstractRun;
import io.dualgap.methods.Iterate;
import io.dualgap.methods.Method;
import io.dualgap.methods.Problem;
import io.dualgap.methods.linalg.Vectors;
import io.dualgap.methods.prox.L1Term;
import io.dualgap.methods.smooth.Evaluation;
import io.dualgap.methods.smooth.SmoothProblem;
import java.util.function.Function;

/**
 * The alternating direction method of multipliers for f(x) + g(y) subject to Ax + By = c. With the scaled multiplier u:
 *
 * <pre>
 *   x ← argmin f + ρ ‖Ax + By − c + u‖² / 2,   y ← argmin g + ρ ‖Ax + By − c + u‖² / 2,   u ← u + Ax + By − c
 * </pre>
 *
 * <p>For any fixed ρ, the Lagrangian's gap at the mean iterate falls as 1 / k. In the first steps ρ is adjusted to
 * balance the two residuals. See Kornilov's lectures (MIPT, 2025).
 *
 * @param adjustingSteps how many steps may adjust ρ, which starts at 1
 */
public record TwoBlockAdmm(int adjustingSteps) implements Method<TwoBlockAdmm.Split> {
    private static final double IMBALANCE = 10;

    /** A problem in two blocks, each known by its image: Ax, and By − c. It keeps the latest x and y itself. */
    public interface Split extends Problem {
        /** Sets x to the minimiser of f(x) + ρ ‖Ax − target‖² / 2, and returns Ax. */
        double[] moveFirst(double[] target, double rho);

        /** Sets y to the minimiser of g(y) + ρ ‖By − c − target‖² / 2, and returns By − c. */
        double[] moveSecond(double[] target, double rho);

        /** By − c at the start. */
        double[] secondImage();

        /** Certifies the latest x and y, given the multiplier. */
        Iterate certify(double[] multiplier);
    }

    @Override
    public Run start(Split problem) {
        return new AbstractRun<>(problem.certify(new double[problem.secondImage().length])) {
            private double[] second = problem.secondImage();
            private double[] multiplier = new double[second.length];

            private double rho = 1;
            private int steps;

            @Override
            public boolean step() {
                double[] shift = Vectors.times(-1 / rho, multiplier);
                double[] first = problem.moveFirst(Vectors.minus(shift, second), rho);
                double[] before = second;
                second = problem.moveSecond(Vectors.minus(shift, first), rho);
                double[] residual = Vectors.plus(first, 1, second);
                multiplier = Vectors.plus(multiplier, rho, residual);
                current = problem.certify(multiplier);
                double ratio = Vectors.norm(residual) / (rho * Vectors.norm(Vectors.minus(second, before)));
                if (steps++ < adjustingSteps) {
                    rho *= ratio > IMBALANCE ? 2 : ratio < 1 / IMBALANCE ? 0.5 : 1;
                }
                return true;
            }
        };
    }

    /** The method on f(x) + h(y) with x = y, for a problem's own term h. */
    public Method<SmoothProblem> onComposite() {
        return problem -> start(new Composite(problem));
    }

    private static final class Composite extends AbstractProblem implements Split {
        private static final double INNER_REDUCTION = 1e-3;

        private final SmoothProblem problem;
        private double[] x;
        private double[] y;

        Composite(SmoothProblem problem) {
            super(problem.start(), problem.meter());
            this.problem = problem;
            this.x = start;
            this.y = x;
        }

        @Override
        public double[] moveFirst(double[] target, double rho) {
            Function<double[], Evaluation> pulled = point -> {
                Evaluation at = problem.evaluate(point);
                double[] offset = Vectors.minus(point, target);
                double value = at.value() - problem.term().value(point) + rho * Vectors.dot(offset, offset) / 2;
                return new Evaluation(point, value, Vectors.plus(at.gradient(), rho, offset), at.certificate());
            };
            x = new Subproblem(pulled, L1Term.NONE, problem.scales(), x, meter).minimise(INNER_REDUCTION);
            return x;
        }

        @Override
        public double[] moveSecond(double[] target, double rho) {
            y = problem.term().prox(Vectors.times(-1, target), 1 / rho);
            return secondImage();
        }

        @Override
        public double[] secondImage() {
            return Vectors.times(-1, y);
        }

        @Override
        public Iterate certify(double[] multiplier) {
            return problem.evaluate(y);
        }
    }
}
