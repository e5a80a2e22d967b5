package io.dualgap.methods;

import java.io.Serializable;

/**
 * What is known of a point's quality, on the problem as the user stated it.
 *
 * @param objective the primal objective at the point
 * @param bound a lower bound on the optimal objective, from a dual point
 * @param relativeGap |objective − bound| over the larger of their magnitudes
 * @param relativeResidual ‖Ax − b‖ / ‖b‖ over the equality constraints, and 0 where there are none
 */
@Internal
public record Certificate(double objective, double bound, double relativeGap, double relativeResidual)
        implements Serializable {

    /** The certificate of an answer known in closed form. */
    public static Certificate exact(double objective) {
        return new Certificate(objective, objective, 0, 0);
    }

    /**
     * Certifies by a duality gap.
     *
     * @param floor the least magnitude to measure the gap against, for problems whose optimum may be zero
     */
    public static Certificate ofGap(double objective, double bound, double floor, double relativeResidual) {
        double gap = Math.abs(objective - bound);
        double magnitude = Math.max(floor, Math.max(Math.abs(objective), Math.abs(bound)));
        return new Certificate(objective, bound, gap == 0 ? 0 : gap / magnitude, relativeResidual);
    }

    public Certificate withObjective(double newObjective) {
        return new Certificate(newObjective, bound, relativeGap, relativeResidual);
    }

    /** A relative gap can stay near 1 while the objective falls a long way, so a feasible gain counts too. */
    boolean isBetterThan(Certificate other) {
        boolean comparable = relativeResidual == 0 && other.relativeResidual == 0 && Double.isFinite(other.bound);
        return error() < other.error() || (comparable && objective < other.objective && bound >= other.bound);
    }

    /** The least tolerance that this certificate meets: infinite if it is not finite. */
    public double error() {
        double error = Math.max(relativeGap, relativeResidual);
        return Double.isNaN(error) || !Double.isFinite(objective) ? Double.POSITIVE_INFINITY : error;
    }
}
