package io.dualgap.methods.gradient;

import io.dualgap.methods.Method;
import io.dualgap.methods.linalg.Vectors;
import io.dualgap.methods.prox.BoundedSet;
import io.dualgap.methods.smooth.Descent;
import io.dualgap.methods.smooth.SmoothProblem;

/**
 * The conditional gradient method: x ← x + 2 (s − x) / (k + 2), where s minimises ∇f(x) · s over the set. It never
 * projects, and after k steps the point mixes k vertices. The error falls as 2LD² / (k + 2), for the set's diameter D.
 * See Kornilov's lectures (MIPT, 2025).
 */
public final class FrankWolfe implements Method<SmoothProblem> {
    @Override
    public Run start(SmoothProblem problem) {
        BoundedSet set = (BoundedSet) problem.term();
        return new Descent(problem) {
            private int steps;

            @Override
            public boolean step() {
                current = problem.evaluate(
                        Vectors.blend(current.point(), 2.0 / (steps++ + 2), set.vertex(current.gradient())));
                return true;
            }
        };
    }
}
