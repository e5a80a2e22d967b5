package io.dualgap.methods.smooth;

import io.dualgap.methods.linalg.Vectors;
import io.dualgap.methods.prox.L1Term;
import java.util.Optional;
import java.util.function.Function;

/**
 * Finds a step t along a descent direction that meets the weak Wolfe conditions for φ(t) = f(x + t d): φ(t) ≤ φ(0) + c₁
 * t φ′(0) and φ′(t) ≥ c₂ φ′(0).
 *
 * <p>Near the optimum, differences of φ drown in rounding long before its slopes do. Slopes then decide alone: for a
 * convex φ, φ′(t) ≤ c₁ φ′(0) implies the first condition, and where φ no longer changes so does its quadratic model.
 */
public final class LineSearch {
    private static final double DECREASE = 1e-4;
    private static final double CURVATURE = 0.9;
    private static final double ROUNDING = 1e-12;
    private static final int MAX_TRIALS = 40;
    private static final int MAX_EXPANSIONS = 4;

    private LineSearch() {}

    /** An accepted step. It is always the last point that the oracle evaluated. */
    public record Step(double length, Evaluation evaluation) {}

    /** Tries t = 1 first. Returns nothing if no step decreases the function. */
    public static Optional<Step> search(
            Function<double[], Evaluation> oracle, Evaluation from, double[] direction, L1Term l1) {
        return search(oracle, from, direction, l1, Double.POSITIVE_INFINITY);
    }

    /** The same, with no step beyond {@code longest}, which is at least 1. */
    public static Optional<Step> search(
            Function<double[], Evaluation> oracle, Evaluation from, double[] direction, L1Term l1, double longest) {
        double slope0 = slope(from, direction, l1);
        if (!(slope0 < 0)) {
            return Optional.empty();
        }
        double t = 1;
        boolean backtracked = false;
        for (int trial = 0; trial < MAX_TRIALS; trial++) {
            Evaluation at = oracle.apply(Vectors.plus(from.point(), t, direction));
            double slope = -slope(at, Vectors.times(-1, direction), l1);
            double change = at.value() - from.value();
            if (!at.isFinite()) {
                backtracked = true;
                t /= 20;
            } else if (!decreases(change, from.value(), t, slope0, slope)) {
                backtracked = true;
                double parabolaMinimum = -slope0 * t * t / (2 * (change - slope0 * t));
                t = Math.min(t / 2, Math.max(t / 10, parabolaMinimum));
            } else if (slope(at, direction, l1) < CURVATURE * slope0
                    && !backtracked
                    && trial < MAX_EXPANSIONS
                    && 4 * t <= longest) {
                t *= 4;
            } else {
                return Optional.of(new Step(t, at));
            }
        }
        return Optional.empty();
    }

    /** The objective's derivative along a direction, on leaving the point. */
    public static double slope(Evaluation at, double[] direction, L1Term l1) {
        return Vectors.dot(at.gradient(), direction) + l1.slope(at.point(), direction);
    }

    static boolean decreases(double change, double value, double t, double slope0, double slope) {
        return change <= DECREASE * t * slope0
                || slope <= DECREASE * slope0
                || (Math.abs(change) <= ROUNDING * Math.abs(value) && slope <= -CURVATURE * slope0);
    }
}
