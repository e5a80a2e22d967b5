package io.dualgap.methods.dual;

import io.dualgap.methods.Certificate;
import io.dualgap.methods.linalg.Vectors;
import io.dualgap.methods.smooth.Evaluation;
import io.dualgap.methods.smooth.SmoothProblem;

/**
 * The dual F(y) = max over x of y · (Ax − b) − cost(x), of a strongly convex cost under the constraints Ax = b. The
 * maximiser x(y) is the primal response to y, and −F(y) bounds the optimal cost from below. A constraint may be soft,
 * which adds a quadratic in y to F.
 */
public interface DualProblem extends SmoothProblem {
    /**
     * Describes the primal response to an evaluated point, at no cost in rounds. Soft constraints need their own form.
     */
    default Response responseAt(Evaluation at) {
        return new Response(Vectors.dot(at.point(), at.gradient()) - at.value(), at.gradient());
    }

    /** The evaluation at y, from its response, where all constraints are hard. */
    default Evaluation evaluationOf(double[] y, Response response) {
        double value = Vectors.dot(y, response.residual()) - response.cost();
        return new Evaluation(y, value, response.residual(), certify(response, value));
    }

    /** Certifies a primal point by a value of F. */
    Certificate certify(Response primal, double dualValue);

    /**
     * All that a certificate needs of a primal point x, which itself may be too large to hold.
     *
     * @param cost cost(x), or an upper bound on it
     * @param residual Ax − b
     */
    record Response(double cost, double[] residual) {
        /** Describes a convex combination of the two points. Its cost is bounded by Jensen's inequality. */
        Response blend(double share, Response other) {
            return new Response(
                    (1 - share) * cost + share * other.cost, Vectors.blend(residual, share, other.residual));
        }
    }
}
