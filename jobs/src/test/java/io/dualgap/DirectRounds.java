package io.dualgap;

import org.junit.jupiter.api.extension.AfterEachCallback;
import org.junit.jupiter.api.extension.BeforeEachCallback;
import org.junit.jupiter.api.extension.ExtensionContext;

/**
 * For tests of mathematics, whose commands take thousands of rounds. Scheduling a round costs far more than its
 * arithmetic, so most rounds run their shards one after another on the test's thread, to the same bits. Reading,
 * shuffling and writing are scheduled as ever, and so is a sample of the rounds, which shows that they can travel.
 */
public final class DirectRounds implements BeforeEachCallback, AfterEachCallback {
    /** A prime, so that no method's cycle of rounds keeps step with it. */
    private static final int SCHEDULED_ONE_IN = 29;

    private static volatile boolean active;
    private static int rounds;

    static boolean takesThisJob() {
        return active && isRound() && rounds++ % SCHEDULED_ONE_IN != 0;
    }

    private static boolean isRound() {
        return StackWalker.getInstance()
                .walk(callers -> callers.limit(12)
                        .anyMatch(caller -> caller.getClassName().equals("io.dualgap.partitioning.Rounds")));
    }

    @Override
    public void beforeEach(ExtensionContext test) {
        rounds = 0;
        active = true;
    }

    @Override
    public void afterEach(ExtensionContext test) {
        active = false;
    }
}
