package io.dualgap.methods.shard;

import java.util.List;

/** Shards in this process's memory: how a task solves a small problem whole. */
public record LocalShards<S>(List<S> shards) implements Shards<S> {
    public static <S> LocalShards<S> of(S shard) {
        return new LocalShards<>(List.of(shard));
    }

    @Override
    public int count() {
        return shards.size();
    }

    @Override
    public double[] reduce(double[] message, Kernel<S> kernel, Fold fold) {
        return fold.over(
                shards.stream().map(shard -> kernel.apply(shard, message)).toList());
    }
}
