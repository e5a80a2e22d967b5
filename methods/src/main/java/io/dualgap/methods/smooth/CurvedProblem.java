package io.dualgap.methods.smooth;

import io.dualgap.methods.Method;
import io.dualgap.methods.linalg.SymmetricMatrix;

/** A smooth problem that also gives its Hessian, or a generalised one where the gradient has kinks. */
public interface CurvedProblem extends SmoothProblem {
    /** Whether the Hessian is small enough to form. */
    default boolean formsHessian() {
        return start().length <= SymmetricMatrix.MAX_FORMED;
    }

    /** One round, which gives the Hessian along with the value and gradient. */
    SecondOrder evaluateWithHessian(double[] point);

    /** One round: the Hessian at {@code at}, times {@code vector}. */
    default double[] hessianTimes(Evaluation at, double[] vector) {
        return gradientChange(at, vector);
    }

    /** Whether the Hessian is singular along directions that the gradient enters, as a dual's is. */
    default boolean isDegenerate() {
        return false;
    }

    /** Starts the form of Newton's method that suits this problem. */
    default Method.Run startNewton(double tolerance) {
        return new Newton().start(this);
    }

    /** An evaluation and the Hessian at its point. */
    record SecondOrder(Evaluation evaluation, SymmetricMatrix hessian) {}
}
