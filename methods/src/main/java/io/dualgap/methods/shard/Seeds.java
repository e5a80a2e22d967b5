package io.dualgap.methods.shard;

import java.util.SplittableRandom;

/** Random streams that depend on a seed and a position, never on where or when a task runs. */
public final class Seeds {
    private Seeds() {}

    /** An independent stream for each path, such as a round and a shard. */
    public static SplittableRandom random(long seed, long... path) {
        long state = seed;
        for (long step : path) {
            state = new SplittableRandom(state).nextLong() + step;
        }
        return new SplittableRandom(new SplittableRandom(state).nextLong());
    }
}
