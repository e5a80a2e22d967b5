package io.dualgap.traffic.prior;

import java.util.List;

/** The numbers of a prior that were chosen on measured traffic, each with the rivals that docs/accuracy.md tries. */
public enum Constant {
    /** The slots over which a pair's variance is taken to stay the same. */
    STRETCH_SLOTS(16, 24, 32),
    /**
     * Beside the changes from slot to slot, those over this many show the pairs whose quick changes the noise hides.
     */
    LONG_LAG(7, 4, 10),
    /** A pair's usual variance counts as this many slots in each stretch. */
    PRIOR_SLOTS(0.5, 0.25, 1),
    /** The trend counts as this many stretches in each pair's usual variance. */
    PRIOR_STRETCHES(0.25, 0.1, 0.5),
    /** The steps of the variance fit after its halves are joined. */
    JOINT_STEPS(14, 8, 22),
    /** A variance above the trend tells this share less of the level, and one below it this share more. */
    TILT(0.2, 0, 0.35),
    /** Above this overlap of the changes, pairs are taken to swing together. */
    SWING_OVERLAP(0.4, 0.2, 0.8),
    /** With a lesser reliability, nothing that is particular to a pair is believed. */
    LEAST_RELIABILITY(0.35, 0.15, 0.55),
    /** The same, where swings were taken out. */
    LEAST_RELIABILITY_WITH_SWINGS(0.55, 0.2, 0.75),
    /** Learned levels move from mmi's by at most this share of the squared error that they could mend. */
    MENDABLE_SHARE(0.6, 0.3, 1.2),
    /** Without spare readings, the power is this where all traffic comes and goes, and at most 1. */
    MOVING_GAIN(1.25, 0.8, 1.6),
    /**
     * Errors in the variances flatten their relation to the mean loads, so the power that those support is raised by
     * this.
     */
    POWER_GAIN(1.15, 1, 1.3),
    /**
     * Normal errors would call for a dispersion of variance / level. Both are estimates and bursts are heavy, so it is
     * this power of that.
     */
    DISPERSION_POWER(0.33, 0.25, 0.45),
    /** The slots over which a pair's departure from its level is refitted. */
    REFIT_SLOTS(96, 48, 192),
    /** In those, its level follows this power of its variance. */
    REFIT_POWER(0.17, 0.08, 0.25),
    /** A pair's variance in history is a geometric mean over stretches of this many matrices. */
    HISTORY_STRETCH(24, 12, 96),
    /** A level from history moves this share of the way to that of its last two sevenths. */
    RECENCY(0.3, 0, 0.5);

    private final double chosen;
    private final double rival;
    private final double otherRival;

    Constant(double chosen, double rival, double otherRival) {
        this.chosen = chosen;
        this.rival = rival;
        this.otherRival = otherRival;
    }

    /** The value in use, then its rivals. */
    public List<Double> candidates() {
        return List.of(chosen, rival, otherRival);
    }

    double chosen() {
        return chosen;
    }

    /**
     * Noise hides the quick changes of large steady pairs. They then need longer stretches and lags, and more freedom
     * and steps to leave the trend.
     */
    double underNoise() {
        return switch (this) {
            case STRETCH_SLOTS -> 32;
            case LONG_LAG -> 10;
            case PRIOR_SLOTS -> 0.25;
            case JOINT_STEPS -> 22;
            default -> chosen;
        };
    }
}
