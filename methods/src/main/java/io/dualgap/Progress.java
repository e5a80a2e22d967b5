package io.dualgap;

/** Hears of a solve's progress, on the driver, after each round. */
@FunctionalInterface
public interface Progress {
    void afterRound(long round, double seconds, double relativeGap, double relativeResidual);

    /** Hears of each step in which an estimate learns its prior from the loads, before its first round. */
    default void afterLearningStep(int step, int steps, double seconds) {}
}
