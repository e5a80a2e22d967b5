package io.dualgap.methods.prox;

import io.dualgap.methods.linalg.Vectors;

/**
 * The term h of an objective f + h that is handled exactly, not through its gradient. A set is 0 inside and ∞ outside.
 */
public interface ProxTerm {

    /** h(x), for x in its set. */
    default double value(double[] x) {
        return 0;
    }

    /** The x that minimises h(x) + ‖x − point‖² / 2·step. */
    double[] prox(double[] point, double step);

    /** As {@link #prox(double[], double)}, with a step for each coordinate. Only a separable term has this. */
    default double[] prox(double[] point, double[] steps) {
        throw new UnsupportedOperationException(this + " is not separable");
    }

    /** The length of a proximal gradient step from x, which is 0 just where x minimises f + h. */
    default double stationarity(double[] x, double[] gradient) {
        return Vectors.norm(Vectors.minus(x, prox(Vectors.minus(x, gradient), 1)));
    }

    /** Over a bounded set, the least of slope · x + h(x). */
    default double least(double[] slope) {
        return Double.NEGATIVE_INFINITY;
    }
}
