package io.dualgap.methods.minimize;

import io.dualgap.methods.Internal;
import io.dualgap.methods.blocksum.Blocks;
import io.dualgap.methods.shard.Shards;

/** A function that is a sum over shards, so that SGD, SAGA, ADMM and dual coordinate ascent can split it. */
@Internal
public interface ShardedFunction extends ConvexFunction {
    /** Each shard's terms, in at least one block and at most this many. */
    Shards<Blocks> blocks(int most);
}
