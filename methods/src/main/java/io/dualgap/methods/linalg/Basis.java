package io.dualgap.methods.linalg;

import java.io.Serializable;
import java.util.function.UnaryOperator;

/**
 * Coordinates z, with x = Wz, in which a function's Hessian is near the identity. As an operator it multiplies by WWᵀ,
 * an estimate of the inverse Hessian.
 */
public interface Basis extends UnaryOperator<double[]>, Serializable {
    /** Wᵀg: a gradient in the new coordinates. */
    double[] pullBack(double[] gradient);

    /** Wz: a move in the old coordinates. */
    double[] pushForward(double[] move);

    @Override
    default double[] apply(double[] gradient) {
        return pushForward(pullBack(gradient));
    }

    /** From a positive estimate of the Hessian's diagonal. */
    static Basis diagonal(double[] scales) {
        return new Basis() {
            @Override
            public double[] pullBack(double[] gradient) {
                return Vectors.of(gradient.length, j -> gradient[j] / Math.sqrt(scales[j]));
            }

            @Override
            public double[] pushForward(double[] move) {
                return pullBack(move);
            }

            @Override
            public double[] apply(double[] gradient) {
                return Vectors.divide(gradient, scales);
            }

            @Override
            public double squaredNorm(double[] gradient) {
                return Vectors.squaredNormOver(gradient, scales);
            }
        };
    }

    /** gᵀWWᵀg. */
    default double squaredNorm(double[] gradient) {
        double[] own = pullBack(gradient);
        return Vectors.dot(own, own);
    }
}
