package io.dualgap.methods.split;

import io.dualgap.methods.SgdSettings;
import io.dualgap.methods.SplitSettings;
import java.util.SplittableRandom;

/** How long a shard works in a round, and in what order. Both follow from the data and the seed, never from a clock. */
public record LocalWork(SplitSettings split, SgdSettings sgd, SplittableRandom random) {
    /** Entries that a shard can touch in about the time that a round costs anyway. */
    private static final double FREE_ENTRIES = 3e6;

    private static final int MAX_PASSES = 100;

    /** The passes that were asked for, or else as many as are nearly free and no fewer than {@code least}. */
    public int passes(double entriesInPass, int least) {
        return split.localPasses().orElse((int) Math.max(least, Math.min(MAX_PASSES, FREE_ENTRIES / entriesInPass)));
    }

    public void shuffle(int[] order) {
        for (int i = order.length - 1; i > 0; i--) {
            int other = random.nextInt(i + 1);
            int moved = order[other];
            order[other] = order[i];
            order[i] = moved;
        }
    }

    /** The share of a change that reaches SGD's average, if it is made this far through the steps. */
    public double averagedShare(double progress) {
        return switch (sgd.averaging()) {
            case NONE -> 1;
            case UNIFORM -> 1 - progress;
            case WEIGHTED -> 1 - progress * progress;
        };
    }
}
