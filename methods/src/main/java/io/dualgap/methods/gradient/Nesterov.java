package io.dualgap.methods.gradient;

import io.dualgap.methods.Method;
import io.dualgap.methods.linalg.Vectors;
import io.dualgap.methods.smooth.Descent;
import io.dualgap.methods.smooth.Evaluation;
import io.dualgap.methods.smooth.SmoothProblem;

/**
 * Nesterov's accelerated method: y = x + τ (x − x₋), then a proximal gradient step from y. With τ = k / (k + 3) the
 * error falls as 4LR² / (k + 2)², and with τ = (√L − √μ) / (√L + √μ) as LR² (1 − √(μ / L))ᵏ. Where L is not declared,
 * the momentum restarts whenever it works against the step (O'Donoghue and Candès, 2015), which finds the second rate
 * unaided.
 */
public final class Nesterov implements Method<SmoothProblem> {
    @Override
    public Descent start(SmoothProblem problem) {
        Smoothness smoothness = new Smoothness(problem, true, 0.95);
        double root =
                Math.sqrt(problem.constants().convexity() / problem.constants().smoothness());
        return new Descent(problem) {
            private double[] previous = current.point();
            private int age = -1;

            @Override
            public boolean step() {
                double momentum = root > 0 ? (1 - root) / (1 + root) : Math.max(0, age / (age + 3.0));
                double[] from = current.point();
                Evaluation ahead = momentum == 0 ? current : problem.evaluate(Vectors.blend(from, -momentum, previous));
                Evaluation base = ahead.isFinite() ? ahead : current;
                boolean moved = moveTo(smoothness.step(base));
                boolean against =
                        Vectors.dot(Vectors.minus(current.point(), base.point()), Vectors.minus(current.point(), from))
                                < 0;
                age = Double.isNaN(root) && against ? -1 : age + 1;
                previous = from;
                return moved;
            }
        };
    }
}
