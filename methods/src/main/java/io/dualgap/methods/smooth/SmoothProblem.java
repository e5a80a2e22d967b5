package io.dualgap.methods.smooth;

import io.dualgap.methods.Problem;
import io.dualgap.methods.linalg.L1Norm;
import io.dualgap.methods.linalg.Vectors;
import java.util.function.UnaryOperator;

/** The minimisation of a differentiable convex function, perhaps with an L1 term beside it. */
public interface SmoothProblem extends Problem {
    /** One round. The value may be infinite where the function overflows. */
    Evaluation evaluate(double[] point);

    /** The L1 term, which is part of an evaluation's value but not of its gradient. */
    default L1Norm l1() {
        return L1Norm.NONE;
    }

    /** A positive estimate of the Hessian's diagonal. Methods measure steps in this metric. */
    double[] scales();

    /**
     * A positive definite estimate of the inverse Hessian near a point. Making it may cost a round; using it is free.
     */
    default UnaryOperator<double[]> preconditionerAt(double[] point) {
        double[] scales = scales();
        return vector -> Vectors.divide(vector, scales);
    }
}
