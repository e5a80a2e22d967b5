package io.dualgap.methods.shard;

import java.io.Serializable;
import java.util.Optional;

/**
 * A value beside each shard, which rounds replace and never change. So a task that is retried, speculated or recomputed
 * starts from the same state and reaches the same next one.
 */
public interface ShardStates<S, T> extends AutoCloseable {
    /** One round: replaces each state, and sums the shards' results in shard order. */
    <M extends Serializable, R extends Serializable> R advance(M message, Transition<S, T, M, R> transition, Fold fold);

    default <M extends Serializable, R extends Serializable> R advance(M message, Transition<S, T, M, R> transition) {
        return advance(message, transition, Fold.SUM);
    }

    /** Each shard seen with its latest state. It can be read, or recomputed, only until the states are closed. */
    <R> Shards<R> view(View<S, T, R> view);

    @Override
    void close();

    /** A function of a shard and its state. */
    @FunctionalInterface
    interface View<S, T, R> extends Serializable {
        R of(S shard, T state);
    }

    /** A shard's work in a round. It must be deterministic, and change none of its arguments. */
    @FunctionalInterface
    interface Transition<S, T, M, R> extends Serializable {
        /** The state is empty in the first round. */
        Next<T, R> apply(S shard, Optional<T> state, M message);
    }

    /** A shard's next state, and its part of the round's sum. */
    record Next<T, R>(T state, R result) implements Serializable {}
}
