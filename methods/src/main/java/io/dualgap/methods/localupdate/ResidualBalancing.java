package io.dualgap.methods.localupdate;

import io.dualgap.methods.SplitSettings;

/**
 * Adapts the weight ρ of a metric, and says when to measure the metric again. ρ moves to balance the primal and dual
 * residuals, each in its own norm, so the rule does not depend on units. Both changes grow rarer, as convergence needs.
 */
final class ResidualBalancing {
    private static final double FIRST = 1.5;
    private static final double MAX_CHANGE = 3;
    private static final double RANGE = 1e8;

    /** Periods double up to this many steps, which is all that the extrapolation remembers, and then grow slowly. */
    private static final int LONG_PERIOD = 40;

    private final boolean fixed;
    private final double first;
    private double rho;
    private long steps;
    private long nextChange = 2;
    private double logRatios;
    private int ratios;

    ResidualBalancing(SplitSettings settings) {
        this.fixed = settings.isPlain() || settings.rho().isPresent();
        this.first = settings.rho().orElse(settings.isPlain() ? 1 : FIRST);
        this.rho = first;
    }

    double rho() {
        return rho;
    }

    /** Whether the coming step ends a period. */
    boolean isDue() {
        return steps + 1 >= nextChange;
    }

    void record(double primalResidual, double dualResidual) {
        steps++;
        if (primalResidual > 0 && dualResidual > 0) {
            logRatios += Math.max(-5, Math.min(5, Math.log(primalResidual / dualResidual)));
            ratios++;
        }
    }

    /**
     * Ends a period. A primal residual above the dual one calls for a stiffer metric.
     *
     * @param often whether a fresh metric is worth more than a long history, as a full matrix is
     */
    void rebalance(boolean often) {
        if (ratios > 0 && !fixed) {
            rho *= Math.max(1 / MAX_CHANGE, Math.min(MAX_CHANGE, Math.exp(logRatios / ratios / (often ? 2 : 1))));
            rho = Math.max(1 / RANGE, Math.min(RANGE, rho));
        }
        logRatios = 0;
        ratios = 0;
        nextChange = steps + 2 + Math.max(steps / 8, often ? 0 : Math.min(steps, LONG_PERIOD));
    }

    /** Raises ρ after a step that went wild, even if it was fixed. Returns false if it can rise no further. */
    boolean stiffen() {
        rho *= MAX_CHANGE;
        logRatios = 0;
        ratios = 0;
        return rho <= RANGE * first;
    }
}
