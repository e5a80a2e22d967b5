package io.dualgap.methods;

import java.util.Optional;

/** What the solve loop needs of any problem. Sub-interfaces add the oracles that methods call. */
@Internal
public interface Problem {
    /** Where methods begin. */
    double[] start();

    /** The meter that this problem's oracles charge. */
    Meter meter();

    /**
     * Completes a certificate with the parts that are too dear for every step. No solve converges without it. The loop
     * asks when an iterate seems to meet the tolerance, and before it gives up.
     */
    default Iterate confirm(Iterate iterate, double tolerance) {
        return iterate;
    }

    /** Why the latest confirmation failed, if more steps are not the cure. */
    default Optional<String> obstacle() {
        return Optional.empty();
    }

    /** The evidence, if an evaluated point has shown that no finite point is optimal. */
    default Optional<String> unboundedness() {
        return Optional.empty();
    }

    /**
     * Tries to prove that no point meets the constraints to within the tolerance. The loop asks when progress is slow.
     *
     * @param drift the iterates' recent displacement, which tends to a ray on which an infeasible problem's dual is
     *     unbounded
     * @return the evidence, in the user's terms
     */
    default Optional<String> refute(double[] drift, double tolerance) {
        return Optional.empty();
    }
}
