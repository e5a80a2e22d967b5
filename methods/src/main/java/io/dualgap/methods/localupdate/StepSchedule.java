package io.dualgap.methods.localupdate;

import io.dualgap.methods.SgdSettings;

/** The factor by which SGD's first step has been scaled. */
final class StepSchedule {
    private static final double LEAST_FACTOR = 1e-9;

    private final SgdSettings.Schedule schedule;
    private double factor = 1;
    private long steps;

    StepSchedule(SgdSettings.Schedule schedule) {
        this.schedule = schedule;
    }

    double factor() {
        return factor;
    }

    /** The factor for the coming step. */
    double next() {
        steps++;
        factor = switch (schedule) {
            case AUTO, CONSTANT -> factor;
            case SQRT -> 1 / Math.sqrt((double) steps);
            case INVERSE -> 1.0 / steps;
        };
        return factor;
    }

    /** Whether a step stands, given whether it lowered the objective. */
    boolean accepts(boolean lower) {
        if (schedule != SgdSettings.Schedule.AUTO) {
            return true;
        }
        factor = lower ? Math.min(1, 1.1 * factor) : factor / 2;
        return lower;
    }

    boolean isSpent() {
        return factor <= LEAST_FACTOR;
    }
}
