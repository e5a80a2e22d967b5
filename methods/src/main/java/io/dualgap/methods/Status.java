package io.dualgap.methods;

import java.util.Locale;

/** Why a solve stopped. Every status but {@link #CONVERGED} comes with the best point found. */
public enum Status {
    /** A certificate on the user's own problem met the tolerance. */
    CONVERGED,
    /** The rounds ran out. */
    ROUND_LIMIT,
    /** The time ran out. */
    TIME_LIMIT,
    /** The method stopped making progress. */
    STALLED,
    /** The iterates stopped being finite. */
    DIVERGED,
    /** The problem was proved to have no solution. */
    INFEASIBLE;

    /** The spelling in {@code summary.json}. */
    public String label() {
        return name().toLowerCase(Locale.ROOT);
    }
}
