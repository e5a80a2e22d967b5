package io.dualgap.methods.constrained;

import io.dualgap.methods.Iterate;
import io.dualgap.methods.linalg.Vectors;
import io.dualgap.methods.smooth.Cut;
import io.dualgap.methods.smooth.Evaluation;
import io.dualgap.methods.smooth.SmoothProblem;

/** A problem with constraints cᵢ(x) ≤ 0, convex, and then cᵢ(x) = 0, affine. Its evaluations ignore them. */
public interface ConstrainedProblem extends SmoothProblem {
    int inequalities();

    /** The constraints at a point. */
    record Constraints(double[] values, double[][] gradients) {}

    Constraints constraintsAt(double[] point);

    /** Certifies a point by the Lagrangian with these multipliers, and by a sum of tangent planes. */
    Iterate certify(Evaluation at, double[] multipliers, Cut cut);

    /** Sets to zero the multipliers of inequalities that are below it. */
    default double[] admissible(double[] multipliers) {
        return Vectors.of(multipliers.length, i -> i < inequalities() ? Math.max(0, multipliers[i]) : multipliers[i]);
    }
}
