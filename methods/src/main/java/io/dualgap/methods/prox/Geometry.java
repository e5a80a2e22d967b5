package io.dualgap.methods.prox;

/** How steps are measured: by a Bregman divergence V(x, y) ≥ ‖x − y‖² / 2, in a norm of its own. */
public interface Geometry {
    /** The x that minimises length · (gradient · x + h(x)) + V(x, from), for the problem's term h. */
    double[] step(double[] from, double[] gradient, double length);

    double squaredNorm(double[] move);

    double squaredDualNorm(double[] gradient);

    /** The ω with V(x, start) ≤ ω ‖x − start‖² / 2. Restarts need it to be finite. */
    double stretch();
}
