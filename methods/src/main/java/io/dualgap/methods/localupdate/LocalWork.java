package io.dualgap.methods.localupdate;

import java.util.SplittableRandom;

/** How long a shard works in a round, and in what order. Both follow from the data and the seed, never from a clock. */
final class LocalWork {
    /** Entries that a shard can touch in about the time that a round costs anyway. */
    private static final double FREE_ENTRIES = 3e6;

    private static final int MAX_EPOCHS = 100;

    private LocalWork() {}

    static int epochs(double entriesInEpoch, int least) {
        return (int) Math.max(least, Math.min(MAX_EPOCHS, FREE_ENTRIES / entriesInEpoch));
    }

    static void shuffle(int[] order, SplittableRandom random) {
        for (int i = order.length - 1; i > 0; i--) {
            int other = random.nextInt(i + 1);
            int moved = order[other];
            order[other] = order[i];
            order[i] = moved;
        }
    }
}
