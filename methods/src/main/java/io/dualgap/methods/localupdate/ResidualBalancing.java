package io.dualgap.methods.localupdate;

/**
 * Adapts the weight ρ of a metric, and says when to measure the metric again. ρ moves to balance the primal and dual
 * residuals, each in its own norm, so the rule does not depend on units. Both changes grow rarer, as convergence needs.
 */
final class ResidualBalancing {
    private static final double MAX_CHANGE = 3;
    private static final double RANGE = 1e8;

    private double rho = 1;
    private long steps;
    private long nextChange = 2;
    private double logRatios;
    private int ratios;

    double rho() {
        return rho;
    }

    /** Whether the coming step ends a period. */
    boolean isDue() {
        return steps + 1 >= nextChange;
    }

    /** Records a step. A primal residual above the dual one calls for a stiffer metric. */
    void record(double primalResidual, double dualResidual) {
        boolean due = isDue();
        steps++;
        if (primalResidual > 0 || dualResidual > 0) {
            logRatios += Math.max(-5, Math.min(5, Math.log(primalResidual / dualResidual)));
            ratios++;
        }
        if (due) {
            double change = ratios == 0 ? 1 : Math.exp(logRatios / ratios / 2);
            rho *= Math.max(1 / MAX_CHANGE, Math.min(MAX_CHANGE, change));
            rho = Math.max(1 / RANGE, Math.min(RANGE, rho));
            logRatios = 0;
            ratios = 0;
            nextChange = steps + 2 + steps / 8;
        }
    }
}
