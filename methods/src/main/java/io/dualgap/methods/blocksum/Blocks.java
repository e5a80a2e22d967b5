package io.dualgap.methods.blocksum;

import io.dualgap.methods.linalg.ValueAndGradient;

/** One shard's summands, in a few consecutive blocks. An instance serves one thread. */
public interface Blocks {
    /** The shard's position. */
    int index();

    int count();

    /** The sum of the blocks from {@code first} up to {@code end}, and its gradient in a new array. */
    ValueAndGradient evaluate(int first, int end, double[] x);
}
