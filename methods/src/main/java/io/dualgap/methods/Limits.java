package io.dualgap.methods;

import java.io.Serializable;

/**
 * When to stop.
 *
 * @param tolerance the relative gap, and relative residual, that counts as converged
 * @param maxRounds the most rounds to spend; those that evaluate the starting point are always spent
 * @param seconds the time after which no new round starts
 */
@Internal
public record Limits(double tolerance, long maxRounds, double seconds) implements Serializable {
    public static Limits of(double tolerance, long maxRounds) {
        return new Limits(tolerance, maxRounds, Double.POSITIVE_INFINITY);
    }

    public Limits withSeconds(double newSeconds) {
        return new Limits(tolerance, maxRounds, newSeconds);
    }
}
