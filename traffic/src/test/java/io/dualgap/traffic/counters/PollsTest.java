package io.dualgap.traffic.counters;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.dualgap.methods.linalg.Vectors;
import java.util.Arrays;
import java.util.Random;
import java.util.function.IntToLongFunction;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Counters that are simulated from a known rate, polled every five minutes. */
class PollsTest {
    private static final double RATE = 1e6;
    private static final long STEP = 37_500_000;

    private static double[] times(int polls) {
        return Vectors.of(polls, k -> 300.0 * k);
    }

    private static Polls polls(long... counts) {
        return new Polls(times(counts.length), counts);
    }

    private static double[] rates(long... counts) {
        return polls(counts).bitsPerSecond(times(counts.length));
    }

    private static long[] counts(int polls, IntToLongFunction count) {
        return IntStream.range(0, polls).mapToLong(count).toArray();
    }

    @ParameterizedTest
    @CsvSource({
        "64, 500000000000, 1",
        "64, 500000000000, 100",
        "32, 1000000000, 1",
        "32, 4100000000, 1",
        "32, 123456789, 80",
        "53, 9007199100000000, 1"
    })
    void lostPollsNeverChangeTheRate(int bits, long start, int speed) {
        for (int first = 0; first < 14; first++) {
            for (int end = first + 1; end <= Math.min(14, first + 4); end++) {
                long[] counts = counts(14, k -> (start + k * STEP * speed) & (-1L >>> (64 - bits)));
                Arrays.fill(counts, first, end, 0);
                double[] rates = rates(counts);
                // A fast 32-bit counter may well have started from zero within the one interval.
                for (int k = speed == 80 && first == 0 ? end : 0; k < rates.length; k++) {
                    if ((first == 0 && k < end) || (end == 14 && k >= first - 1)) {
                        assertThat(rates[k]).isNaN();
                    } else {
                        assertThat(rates[k])
                                .as("interval %d, polls %d to %d lost", k, first, end)
                                .isCloseTo(RATE * speed, withinPercentage(1e-6));
                    }
                }
            }
        }
    }

    @ParameterizedTest
    @CsvSource({
        "500000000000, 1, 12345",
        "500000000000, 3, 4294967295",
        "500000000000, 1, 500037500000",
        "500000000000, 2, 900000000000",
        "500000000000, 1, -1",
        "1000000000, 1, -1",
        "1000000000, 2, 1",
        "4200000000, 1, 2000000000"
    })
    void aCountThatTheCounterRunsPastIsLost(long start, int polls, long stray) {
        long[] counts = counts(10, k -> start < 1L << 32 ? (start + k * STEP) % (1L << 32) : start + k * STEP);
        Arrays.fill(counts, 4, 4 + polls, stray);
        assertThat(rates(counts)).containsOnly(RATE);
        assertThat(polls(counts).increments().lostPolls()).isEqualTo(polls);
    }

    @Test
    void aFirstZeroIsJudgedByTheNextPollsThatWereAnswered() {
        assertThat(Arrays.toString(rates(counts(6, k -> k % 2 == 0 ? 0 : (1L << 40) + k * STEP))))
                .isEqualTo(Arrays.toString(new double[] {Double.NaN, RATE, RATE, RATE, RATE}));
        assertThat(polls(0, 1L << 40).increments().hasDoubtfulStart()).isTrue();
        assertThat(polls(0, 18, 28, 38, 48).increments().hasDoubtfulStart()).isTrue();
        assertThat(polls(0, 10, 20, 30, 40).increments().hasDoubtfulStart()).isFalse();
    }

    @ParameterizedTest
    @ValueSource(longs = {500_000_000_000L, 4_200_000_000L, 50_000_000})
    void aResetToZeroIsStillAReset(long start) {
        long[] counts = {start, start + STEP, start + 2 * STEP, 0, STEP, 2 * STEP, 3 * STEP};
        assertThat(Arrays.toString(rates(counts)))
                .isEqualTo(Arrays.toString(new double[] {RATE, RATE, Double.NaN, RATE, RATE, RATE}));
        assertThat(polls(counts).increments().resets()).isOne();
    }

    @Test
    void aCounterMayStartFromZeroOrStayThere() {
        assertThat(rates(0, 0, STEP, 2 * STEP, 3 * STEP)).containsExactly(0, RATE, RATE, RATE);
        assertThat(rates(0, STEP)).containsExactly(RATE);
        assertThat(rates(0, 0, 0)).containsExactly(0, 0);
    }

    @Test
    void aFallFromTwoToThe53IsAWrapAndOneFromFarBelowAReset() {
        assertThat(rates((1L << 53) - 100, STEP - 100)).containsExactly(RATE);
        assertThat(rates(8L << 49, (8L << 49) + STEP, 5)[1]).isNaN();
        assertThat(rates(15L << 49, (15L << 49) + STEP, 5)[1]).isNaN();
    }

    @ParameterizedTest
    @CsvSource({
        "600, 5, 1e-6",
        "600, 40, 1e-6",
        "900, 10, 1e-6",
        "450, 13, 1e-6",
        "750, 30, 1e-6",
        "400, 40, 1e-6",
        "517, 200, 1",
        "320, 200, 1"
    })
    void aSlowRefreshGivesTheTrueRate(int period, int length, double percent) {
        for (int phase = 1; phase < period; phase += 97) {
            int offset = phase;
            long[] counts = counts(length, k -> (1L << 40) + (300L * k + offset) / period * period * 125_000);
            double[] rates = rates(counts);
            assertThat(polls(counts).isStale()).isTrue();
            assertThat(Arrays.stream(rates).filter(Double::isFinite).boxed().toList())
                    .hasSizeGreaterThan(rates.length - 3)
                    .allSatisfy(rate -> assertThat(rate).isCloseTo(RATE, withinPercentage(percent)));
        }
    }

    @Test
    void aPollThatJustMissesARefreshSharesTheNext() {
        assertThat(rates(counts(9, k -> 7 + STEP * (k == 4 ? 3 : k)))).containsOnly(RATE);
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "0000000000",
                "1111011111",
                "0000100000",
                "1100110011001100",
                "111000111000111000",
                "1111100000",
                "0000101000000",
                "100000000000100000000000100000000000",
                "1011000101110100110111100010"
            })
    void aLinkThatIsIdleAtTimesIsReadAsItIs(String busy) {
        long[] counts = counts(
                busy.length() + 1,
                k -> (1L << 40) + STEP * busy.substring(0, k).replace("0", "").length());
        assertThat(rates(counts)).containsExactly(Vectors.of(busy.length(), k -> RATE * (busy.charAt(k) - '0')));
        assertThat(polls(counts).isStale()).isFalse();
    }

    private static Polls narrow(double bitsPerSecond, int jitter, double variation) {
        Random random = new Random(3);
        double[] seconds = Vectors.of(24, k -> 300.0 * k + random.nextInt(jitter + 1));
        long[] counts = new long[seconds.length];
        for (int k = 1; k < counts.length; k++) {
            double octets = bitsPerSecond / 8 * (seconds[k] - seconds[k - 1]) * (1 + variation * random.nextGaussian());
            counts[k] = (counts[k - 1] + (long) octets) % (1L << 32);
        }
        return new Polls(seconds, counts);
    }

    @Test
    void hiddenWrapsShowInTheCapacityTheJitterOrTheScatter() {
        assertThat(narrow(150e6, 0, 0).isTooNarrow(1e9)).isTrue();
        assertThat(narrow(150e6, 5, 0.001).isTooNarrow(1e8)).isTrue();
        assertThat(narrow(900e6, 0, 0.1).isTooNarrow(1e8)).isTrue();
        assertThat(narrow(150e6, 0, 0).isTooNarrow(Double.NaN)).isTrue();
        assertThat(narrow(15e6, 5, 0.001).isTooNarrow(Double.NaN)).isFalse();
        assertThat(narrow(60e6, 5, 0.1).isTooNarrow(1e8)).isFalse();
        assertThat(narrow(1e3, 5, 0.1).isTooNarrow(1e9)).isFalse();
    }
}
