package io.dualgap.methods.loss;

import java.io.Serializable;

/**
 * A convex loss ℓ(z) of one row's predictions z, given its label y. Every array has {@link #width()} entries. A slope α
 * = ℓ′(z) is also the row's dual variable.
 */
public interface RowLoss extends Serializable {
    /** The number of predictions in a row. */
    int width();

    default boolean isSmooth() {
        return true;
    }

    /** Returns ℓ(z), and writes a subgradient to {@code slope}. */
    double value(double[] z, double y, double[] slope);

    /** The infimum of ℓ, which is −ℓ*(0). */
    default double least(double y) {
        return 0;
    }

    /** Multiplies {@code vector} by the second derivative at z, where the slope is as given. */
    void curve(double[] z, double y, double[] slope, double[] vector);

    /** A positive number that bounds the curvature near z, or stands in for it where the loss is flat or kinked. */
    double stiffness(double[] z, double y, double[] slope);

    /** The conjugate ℓ*(α), for α in its domain. */
    double conjugate(double[] alpha, double y);

    /**
     * Bounds what shrinking the slope α costs: writes a and b with ℓ*((1 − ε) α) ≤ ℓ*(α) − ε a + ε² b for every ε from
     * 0 to 1. The chord to ℓ*(0) always serves, and is already written; a tangent certifies about twice as early.
     */
    default void tighten(double[] z, double y, double[] slope, double[] bound) {}

    /** The exact dual coordinate step: replaces α by the β with β = ℓ′(z − q (β − α)). */
    void ascend(double[] z, double y, double q, double[] alpha);

    /** Whether scaling z up drives the loss to its infimum without reaching it. */
    default boolean vanishesAlong(double[] z, double y) {
        return false;
    }
}
