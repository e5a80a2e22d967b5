package io.dualgap;

/** Hears of a solve's progress, on the driver, after each round. */
@FunctionalInterface
public interface Progress {
    void afterRound(long round, double seconds, double relativeGap, double relativeResidual);
}
