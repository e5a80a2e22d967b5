package io.dualgap.methods.shard;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/** Shards in this process's memory: how a task solves a small problem whole. */
public record LocalShards<S>(List<S> shards) implements Shards<S> {
    public static <S> LocalShards<S> of(S shard) {
        return new LocalShards<>(List.of(shard));
    }

    /** The one shard of shards that were derived from {@link #of}. */
    public static <S> S only(Shards<S> shards) {
        return all(shards).get(0);
    }

    /** Every shard, of shards that must be in this process. */
    public static <S> List<S> all(Shards<S> shards) {
        return ((LocalShards<S>) shards).shards;
    }

    @Override
    public int count() {
        return shards.size();
    }

    @Override
    public <R> Shards<R> view(View<S, R> view) {
        return new LocalShards<>(shards.stream().map(view::of).toList());
    }

    @Override
    public <T extends Serializable> ShardStates<S, T> states() {
        List<Optional<T>> states = new ArrayList<>(Collections.nCopies(count(), Optional.empty()));
        return new ShardStates<>() {
            @Override
            public <M extends Serializable, R extends Serializable> R advance(
                    M message, Transition<S, T, M, R> transition, Fold fold) {
                List<R> results = new ArrayList<>();
                for (int k = 0; k < count(); k++) {
                    Next<T, R> next = transition.apply(shards.get(k), states.get(k), message);
                    states.set(k, Optional.of(next.state()));
                    results.add(next.result());
                }
                return fold.over(results);
            }

            @Override
            public <R> Shards<R> view(ShardStates.View<S, T, R> view) {
                return new LocalShards<>(IntStream.range(0, count())
                        .mapToObj(k -> view.of(shards.get(k), states.get(k).orElseThrow()))
                        .toList());
            }

            @Override
            public void close() {
                states.clear();
            }
        };
    }

    @Override
    public <M extends Serializable, R extends Serializable> R reduce(M message, Kernel<S, M, R> kernel, Fold fold) {
        return fold.over(
                shards.stream().map(shard -> kernel.apply(shard, message)).toList());
    }
}
