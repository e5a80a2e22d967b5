package io.dualgap.methods;

/** Counts a solve's rounds, passes and seconds. Oracles charge it before they work, so limits are met exactly. */
@Internal
public final class Meter {
    private final long startNanos = System.nanoTime();
    private long rounds;
    private double passes;
    private Runnable guard = () -> {};

    /** Charges one round. Within the solve loop, this ends the solve if a limit has been reached. */
    public void chargeRound(double passesInRound) {
        guard.run();
        rounds++;
        passes += passesInRound;
    }

    /** Charges passes that are no round of their own, or whose number is known only afterwards. */
    public void chargePasses(double morePasses) {
        passes += morePasses;
    }

    /** Counts the work of an earlier run. */
    public void resume(long earlierRounds, double earlierPasses) {
        rounds += earlierRounds;
        passes += earlierPasses;
    }

    public long rounds() {
        return rounds;
    }

    public double passes() {
        return passes;
    }

    public double seconds() {
        return (System.nanoTime() - startNanos) * 1e-9;
    }

    void beforeEachRound(Runnable newGuard) {
        guard = newGuard;
    }
}
