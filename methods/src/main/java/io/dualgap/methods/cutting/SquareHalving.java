package io.dualgap.methods.cutting;

import io.dualgap.methods.Iterate;
import io.dualgap.methods.Method;
import io.dualgap.methods.linalg.Vectors;
import io.dualgap.methods.nonsmooth.Incumbent;
import io.dualgap.methods.prox.Box;
import io.dualgap.methods.smooth.Constants;
import io.dualgap.methods.smooth.Evaluation;
import io.dualgap.methods.smooth.SmoothProblem;
import java.util.function.DoubleFunction;

/**
 * Nesterov's halving of a square (Pasechnyuk and Stonyakin, 2019). A step minimises along the horizontal middle line,
 * drops the half that the gradient there points into, and does the same with the vertical one.
 *
 * <p>For a smooth function with gradients no longer than M on a square of side R, every point left after log₂(2√2 MR /
 * ε) steps is within ε of optimal, if the lines are searched to {@link #lineAccuracy}. A kink can make it drop the
 * minimum, so the theorem is never taken for a certificate. A problem with no bounded box starts from a square of its
 * reach, and moves to a larger one if that fails.
 *
 * @param accuracy ε
 */
public record SquareHalving(double accuracy) implements Method<SmoothProblem> {
    /** Without the constants, a line is searched to this share of its length. */
    private static final double SHARE_OF_SIDE = 1e-4;

    /** The square is spent once its side is this share of the first. */
    private static final double SPENT = 1e-13;

    /** The δ with Lδ + 2Δ = ε / (2R (√2 + √5)(1 − ε / √2 MR)), for gradients that may be wrong by Δ. */
    static double lineAccuracy(Constants constants, double side, double accuracy) {
        double allowed = accuracy
                / (2
                        * side
                        * (Math.sqrt(2) + Math.sqrt(5))
                        * (1 - accuracy / (Math.sqrt(2) * constants.lipschitz() * side)));
        return (allowed - 2 * constants.gradientError()) / constants.smoothness();
    }

    @Override
    public State start(SmoothProblem problem) {
        return new State(problem, accuracy);
    }

    /** A run, with the corners of what is left. */
    static final class State implements Run {
        double[] lower;
        double[] upper;

        private final SmoothProblem problem;
        private final Incumbent incumbent;
        private final double lineAccuracy;
        private double firstSide;

        State(SmoothProblem problem, double accuracy) {
            this.problem = problem;
            this.incumbent = new Incumbent(problem, problem.evaluate(problem.start()));
            Box box = isBounded(problem) ? (Box) problem.term() : around(problem, problem.start(), problem.reach());
            this.lower = box.lower().clone();
            this.upper = box.upper().clone();
            this.firstSide = side();
            this.lineAccuracy = lineAccuracy(problem.constants(), firstSide, accuracy);
        }

        private static boolean isBounded(SmoothProblem problem) {
            return problem.term() instanceof Box box && Double.isFinite(box.diameter());
        }

        private static Box around(SmoothProblem problem, double[] centre, double reach) {
            double[] offset = {reach, reach};
            return new Box(
                    problem.term().prox(Vectors.minus(centre, offset), 1),
                    problem.term().prox(Vectors.plus(centre, 1, offset), 1));
        }

        private double side() {
            return Vectors.max(Vectors.minus(upper, lower));
        }

        @Override
        public Iterate current() {
            return incumbent.certified();
        }

        @Override
        public boolean step() {
            if (side() <= SPENT * firstSide) {
                if (isBounded(problem)) {
                    return false;
                }
                Box larger = around(problem, incumbent.best().point(), 2 * firstSide);
                lower = larger.lower();
                upper = larger.upper();
                firstSide = side();
            }
            halve(1);
            halve(0);
            return true;
        }

        private void halve(int across) {
            int along = 1 - across;
            double middle = (lower[across] + upper[across]) / 2;
            DoubleFunction<double[]> onLine = t -> across == 1 ? new double[] {t, middle} : new double[] {middle, t};
            double found = new GoldenSection(t -> problem.value(onLine.apply(t)), lower[along], upper[along])
                    .within(lineAccuracy > 0 ? Math.min(lineAccuracy, side()) : SHARE_OF_SIDE * side());
            Evaluation at = problem.evaluate(onLine.apply(found));
            incumbent.offer(at);
            (at.gradient()[across] > 0 ? upper : lower)[across] = middle;
        }
    }
}
