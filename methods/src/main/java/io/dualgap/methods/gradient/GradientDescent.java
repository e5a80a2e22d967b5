package io.dualgap.methods.gradient;

import io.dualgap.methods.Method;
import io.dualgap.methods.linalg.Vectors;
import io.dualgap.methods.smooth.Descent;
import io.dualgap.methods.smooth.SmoothProblem;
import java.util.function.Function;

/**
 * x ← x − t ∇f(x), with t from a {@link StepRule}. With t = 1 / L the error falls as LR² / k, and the squared distance
 * to the minimum as (1 − μ / L)ᵏ. See Kornilov's lectures (MIPT, 2025).
 */
public record GradientDescent(Function<SmoothProblem, StepRule> steps) implements Method<SmoothProblem> {
    @Override
    public Run start(SmoothProblem problem) {
        StepRule rule = steps.apply(problem);
        return new Descent(problem) {
            @Override
            public boolean step() {
                return moveTo(rule.along(current, Vectors.times(-1, current.gradient())));
            }
        };
    }
}
