package io.dualgap.telemetry;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.dualgap.CommandTest;
import io.dualgap.Csv;
import io.dualgap.Result;
import java.nio.file.Path;
import java.util.List;
import java.util.function.IntFunction;
import java.util.function.IntToLongFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** What the user is told of counters that misbehave, polled every five minutes. */
class FaultyCountersTest extends CommandTest {
    private static final long START = 500_000_000_000L;

    private Path table(String name, String header, IntFunction<String> row) {
        return file(name, header, IntStream.range(0, 6).mapToObj(row).collect(Collectors.joining("\n")));
    }

    private Result estimate(String capacity, IntToLongFunction count, Object... options) {
        return run(
                "estimate --links",
                file("links.csv", "link,src,dst,capacity", "ab,A,B," + capacity),
                "--counters",
                table("counters.csv", "time,ab", poll -> 300 * poll + "," + count.applyAsLong(poll)),
                List.of(options));
    }

    private static void assertSteady(Result result) {
        assertThat(Csv.numbers(result.succeeded().file("matrix.csv"), "demand", "time")
                        .values())
                .hasSize(5)
                .allSatisfy(demand -> assertThat(demand).isCloseTo(1e6, within(10.0)));
    }

    @Test
    void aCountOfZeroIsALostPoll() {
        Result result = estimate("", poll -> poll == 3 ? 0 : START + 37_500_000L * poll);
        assertSteady(result);
        assertThat(result.err()).contains("'ab'", "lost polls").doesNotContain("resets");
    }

    @Test
    void aCounterMayWrapAtTwoToThe53OrBeStoredWithASign() {
        assertSteady(estimate("", poll -> ((1L << 53) + 37_500_000L * (poll - 2) - 5) % (1L << 53)));
        assertSteady(estimate("", poll -> (int) (2_100_000_000L + 37_500_000L * poll)));
        assertSteady(estimate("", poll -> Long.MAX_VALUE + 37_500_000L * (poll - 2)));
    }

    @Test
    void aRhythmTooLongForARefreshIsNamed() {
        String polls = IntStream.range(0, 60)
                .mapToObj(poll -> 300 * poll + "," + (START + 225_000_000L * (poll / 6)))
                .collect(Collectors.joining("\n"));
        Result result = run(
                "estimate --links",
                file("links.csv", "link,src,dst", "ab,A,B"),
                "--counters",
                file("counters.csv", "time,ab", polls));

        assertThat(result.succeeded().err()).contains("'ab'", "bursts", "refreshes");
    }

    @Test
    void aCounterThatIsRefreshedAtEverySecondPollIsSteady() {
        Result result = estimate("", poll -> START + 75_000_000L * (poll / 2));
        assertSteady(result);
        assertThat(result.err()).contains("'ab'", "refreshes");
    }

    @Test
    void aNarrowCounterAt150MegabitsIsGivenAwayByCapacityOrTotals() {
        IntToLongFunction octets = poll -> START + 5_625_000_000L * poll;
        IntToLongFunction narrow = poll -> octets.applyAsLong(poll) % (1L << 32);
        Path totals = table(
                "totals.csv",
                "time,node,ingress,egress",
                poll -> 300 * poll + ",A," + octets.applyAsLong(poll) + ",7\n" + 300 * poll + ",B,7,"
                        + octets.applyAsLong(poll));

        assertThat(estimate("1e9", narrow).succeeded().err()).contains("counter of link 'ab'", "64-bit counters");
        assertThat(estimate("", narrow, "--totals", totals).succeeded().err())
                .contains("counter of link 'ab'", "64-bit counters");
    }
}
