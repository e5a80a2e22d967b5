package io.dualgap.methods.gradient;

import io.dualgap.methods.linalg.Vectors;
import io.dualgap.methods.prox.L1Term;
import io.dualgap.methods.smooth.Evaluation;
import io.dualgap.methods.smooth.LineSearch;
import io.dualgap.methods.smooth.SmoothProblem;
import java.util.Optional;

/** The step rules of Kornilov's lectures. Those that search assume φ(t) = f(x + t d) to be convex. */
public final class StepRules {
    private static final int MAX_TRIALS = 60;
    private static final double ARMIJO = 0.25;

    private StepRules() {}

    /** t = 1 / L. */
    public static StepRule constant(SmoothProblem problem) {
        return power(problem, 0);
    }

    /** t = 1 / L(k + 1)^power at the k-th step. */
    public static StepRule power(SmoothProblem problem, double power) {
        int[] steps = {0};
        double[] smoothness = {Double.NaN};
        return (from, direction) -> {
            smoothness[0] = steps[0] == 0 ? Smoothness.near(problem, from) : smoothness[0];
            return Optional.of(go(problem, from, 1 / smoothness[0] / Math.pow(++steps[0], power), direction));
        };
    }

    /** t = (f − f*) / ‖∇f‖², which brings the point nearest to a minimum that convexity can promise. */
    public static StepRule polyak(SmoothProblem problem) {
        return (from, direction) -> {
            double length = (from.value() - problem.constants().least()) / -Vectors.dot(from.gradient(), direction);
            return length > 0 && Double.isFinite(length)
                    ? Optional.of(go(problem, from, length, direction))
                    : Optional.empty();
        };
    }

    /** Doubles the last step, and halves it until φ(t) ≤ φ(0) + t φ′(0) / 4. */
    public static StepRule armijo(SmoothProblem problem) {
        return searching(problem, 2, (trial, slope) -> trial.gain(slope) < ARMIJO ? 1 : 0);
    }

    /** The gain is from a quarter to three quarters of what the tangent promises. */
    public static StepRule goldstein(SmoothProblem problem) {
        return searching(
                problem, 1, (trial, slope) -> trial.gain(slope) < ARMIJO ? 1 : trial.gain(slope) > 1 - ARMIJO ? -1 : 0);
    }

    /** The weak Wolfe conditions, trying t = 1 first. */
    public static StepRule wolfe(SmoothProblem problem) {
        return (from, direction) -> LineSearch.search(problem::evaluate, from, direction, L1Term.NONE)
                .map(LineSearch.Step::evaluation);
    }

    /**
     * |φ′(t)| ≤ flatness · |φ′(0)| with no rise in φ: the strong Wolfe conditions, or for a tiny flatness the exact
     * step.
     */
    public static StepRule flat(SmoothProblem problem, double flatness) {
        return searching(
                problem,
                1,
                (trial, slope) -> trial.slope > -flatness * slope || trial.gain(slope) < 0
                        ? 1
                        : trial.slope < flatness * slope ? -1 : 0);
    }

    /** φ(t) − φ(0) and φ′(t), at t = length. */
    private record Trial(double length, double change, double slope, boolean rounded) {
        /**
         * The gain as a share of the tangent's. Where rounding hides it, it is that of a parabola with these slopes.
         */
        double gain(double firstSlope) {
            return rounded ? (1 + slope / firstSlope) / 2 : change / (length * firstSlope);
        }
    }

    /** Positive if the trial is too long, negative if too short, and zero if it will do. */
    private interface Verdict {
        int of(Trial trial, double firstSlope);
    }

    /** Brackets a step that will do, aiming each trial where the slopes at the bracket's ends put the minimum. */
    private static StepRule searching(SmoothProblem problem, double growth, Verdict verdict) {
        double[] last = {1 / growth};
        return (from, direction) -> {
            Trial low = new Trial(0, 0, Vectors.dot(from.gradient(), direction), false);
            double firstSlope = low.slope;
            Trial high = null;
            Evaluation shortOfIt = null;
            double length = growth * last[0];
            for (int trials = 0; trials < MAX_TRIALS && firstSlope < 0; trials++) {
                Evaluation at = go(problem, from, length, direction);
                double change = at.value() - from.value();
                Trial trial = new Trial(
                        length,
                        change,
                        Vectors.dot(at.gradient(), direction),
                        Math.abs(change) < 1e-11 * Math.abs(from.value()));
                int side = at.isFinite() ? verdict.of(trial, firstSlope) : 1;
                if (side == 0) {
                    last[0] = length;
                    return Optional.of(at);
                }
                high = side > 0 ? trial : high;
                low = side < 0 ? trial : low;
                shortOfIt = side < 0 ? at : shortOfIt;
                length = high == null ? 4 * length : between(low, high, trials % 3 == 2);
                if (high != null && high.length - low.length <= 1e-10 * high.length) {
                    break;
                }
            }
            return Optional.ofNullable(shortOfIt);
        };
    }

    private static double between(Trial low, Trial high, boolean bisect) {
        double share = low.slope / (low.slope - high.slope);
        return low.length
                + (high.length - low.length) * (!bisect && share > 0 && share < 1 ? Math.max(1e-3, share) : 0.5);
    }

    private static Evaluation go(SmoothProblem problem, Evaluation from, double length, double[] direction) {
        return problem.evaluate(Vectors.plus(from.point(), length, direction));
    }
}
