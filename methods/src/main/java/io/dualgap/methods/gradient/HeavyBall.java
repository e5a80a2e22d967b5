package io.dualgap.methods.gradient;

import io.dualgap.methods.Method;
import io.dualgap.methods.linalg.Vectors;
import io.dualgap.methods.smooth.Descent;
import io.dualgap.methods.smooth.Evaluation;
import io.dualgap.methods.smooth.SmoothProblem;

/**
 * Polyak's heavy ball: x ← x − γ ∇f(x) + τ (x − x₋). Given L and μ, γ = 4 / (√L + √μ)² and τ = q² for q = (√L − √μ) /
 * (√L + √μ), and on a quadratic the distance falls as k qᵏ. Other functions have no such guarantee, so without the
 * constants a step that goes uphill is undone: the ball is stopped, or if it was at rest, γ is halved.
 */
public final class HeavyBall implements Method<SmoothProblem> {
    private static final double USUAL_MOMENTUM = 0.9;

    @Override
    public Run start(SmoothProblem problem) {
        double high = Math.sqrt(problem.constants().smoothness());
        double low = Math.sqrt(problem.constants().strongConvexity());
        boolean tuned = high > 0 && low > 0;
        double momentum = tuned ? Math.pow((high - low) / (high + low), 2) : USUAL_MOMENTUM;
        return new Descent(problem) {
            private double length = tuned ? 4 / Math.pow(high + low, 2) : 1 / Smoothness.near(problem, current);
            private double[] velocity = new double[current.point().length];

            @Override
            public boolean step() {
                double[] move = Vectors.plus(Vectors.times(momentum, velocity), -length, current.gradient());
                Evaluation next = problem.evaluate(Vectors.plus(current.point(), 1, move));
                if (tuned
                        || (next.isFinite()
                                && (next.value() < current.value() || Vectors.dot(next.gradient(), move) <= 0))) {
                    current = next;
                    velocity = move;
                } else {
                    length /= Vectors.norm(velocity) == 0 ? 2 : 1;
                    velocity = new double[move.length];
                }
                return Vectors.norm(move) > 0;
            }
        };
    }
}
