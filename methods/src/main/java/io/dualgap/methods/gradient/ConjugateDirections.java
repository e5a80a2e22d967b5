package io.dualgap.methods.gradient;

import io.dualgap.methods.Method;
import io.dualgap.methods.linalg.Vectors;
import io.dualgap.methods.smooth.Descent;
import io.dualgap.methods.smooth.SmoothProblem;
import java.util.Optional;

/**
 * Conjugate gradients: d ← −∇f + β d, and a step along d. On a quadratic with exact steps every form is the same, ends
 * in at most n steps, and shrinks the error in the Hessian's norm as 2 ((√κ − 1) / (√κ + 1))ᵏ. On other functions the
 * direction is reset when successive gradients are far from orthogonal (Powell, 1977).
 */
public enum ConjugateDirections implements Method<SmoothProblem> {
    /** For quadratics. One trial gives the curvature along d, and so the exact step. */
    LINEAR,
    /** β = ‖g‖² / ‖g₋‖². */
    FLETCHER_REEVES,
    /** β = g · (g − g₋) / ‖g₋‖². */
    POLAK_RIBIERE;

    private static final double FLATNESS = 0.1;
    private static final double MAX_OVERLAP = 0.5;

    @Override
    public Run start(SmoothProblem problem) {
        StepRule rule = this == LINEAR ? exactOnQuadratic(problem) : StepRules.flat(problem, FLATNESS);
        return new Descent(problem) {
            private double[] direction = Vectors.times(-1, current.gradient());

            @Override
            public boolean step() {
                double[] before = current.gradient();
                boolean moved = moveTo(rule.along(current, direction));
                double[] downhill = Vectors.times(-1, current.gradient());
                double[] conjugate = Vectors.plus(downhill, beta(before, current.gradient()), direction);
                direction = Vectors.dot(conjugate, downhill) > 0 ? conjugate : downhill;
                return moved;
            }
        };
    }

    private double beta(double[] before, double[] after) {
        double square = Vectors.dot(after, after);
        double overlap = Vectors.dot(after, before);
        if (this != LINEAR && Math.abs(overlap) > MAX_OVERLAP * square) {
            return 0;
        }
        return (this == POLAK_RIBIERE ? square - overlap : square) / Vectors.dot(before, before);
    }

    private static StepRule exactOnQuadratic(SmoothProblem problem) {
        return (from, direction) -> {
            double[] ahead =
                    problem.evaluate(Vectors.plus(from.point(), 1, direction)).gradient();
            double length = -Vectors.dot(from.gradient(), direction)
                    / Vectors.dot(Vectors.minus(ahead, from.gradient()), direction);
            return length > 0 && Double.isFinite(length)
                    ? Optional.of(problem.evaluate(Vectors.plus(from.point(), length, direction)))
                    : Optional.empty();
        };
    }
}
