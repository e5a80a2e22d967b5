package io.dualgap.exact;

import static org.assertj.core.api.Assertions.assertThat;

import io.dualgap.CommandTest;
import io.dualgap.DirectRounds;
import io.dualgap.Result;
import java.util.ArrayList;
import java.util.List;
import java.util.function.LongFunction;
import org.junit.jupiter.api.extension.ExtendWith;

/**
 * Runs a command on seeded problems. Every answer that it calls converged must be right, and at least 95% must be. The
 * system properties {@code dualgap.seed} and {@code dualgap.cases} choose other problems, and more.
 */
@ExtendWith(DirectRounds.class)
abstract class SeededCases extends CommandTest {
    /** @param check throws unless a converged result agrees with the reference */
    record Case(String description, Result result, Runnable check) {}

    static void convergeAndAgree(int usualCases, double leastShare, LongFunction<Case> maker) {
        long first = Long.getLong("dualgap.seed", 0);
        int cases = Integer.getInteger("dualgap.cases", usualCases);
        List<String> wrong = new ArrayList<>();
        List<String> unsolved = new ArrayList<>();
        for (long seed = first; seed < first + cases; seed++) {

            Case each = maker.apply(seed);

            String name = "\nseed " + seed + ", " + each.description + ": ";
            assertThat(each.result.status()).as(name + each.result.err()).isIn(0, 3);
            if (each.result.status() == 3) {
                unsolved.add(name + each.result.summary().get("message").asText());
                continue;
            }
            try {
                each.check.run();
            } catch (AssertionError disagreement) {
                wrong.add(name + disagreement.getMessage().replaceAll("\\s+", " "));
            }
        }
        System.out.println(unsolved.size() + " of " + cases + " stopped short" + String.join("", unsolved));
        assertThat(wrong).isEmpty();
        assertThat(unsolved).hasSizeLessThanOrEqualTo((int) Math.round((1 - leastShare) * cases - 0.49));
    }

    /** Within twice the square root of the default tolerance, of the right value's size or of a unit. */
    static void assertCoefficient(String name, double found, double right, double unit) {
        assertThat(Math.abs(found - right) / Math.max(Math.abs(right), unit))
                .as("%s is %s for %s", name, found, right)
                .isLessThanOrEqualTo(2e-3);
    }
}
