package io.dualgap.telemetry;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.dualgap.CommandTest;
import io.dualgap.Csv;
import io.dualgap.Result;
import java.math.BigInteger;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class CountersTest extends CommandTest {
    private static final long START = 1_700_000_100;

    private Result estimate(List<String> rows, String options) {
        Path counters = file(
                "counters.csv",
                Stream.concat(Stream.of("time,link,octets"), rows.stream()).toArray(String[]::new));
        return run(
                "estimate --links",
                file("links.csv", "link,src,dst", "ab,A,B", "ba,B,A"),
                "--counters",
                counters,
                options);
    }

    /** Polls of a counter that runs at a steady rate from a start, modulo its range. */
    private static List<String> polls(String link, int bits, String start, long octetsASecond, long... seconds) {
        return Arrays.stream(seconds)
                .mapToObj(at -> (START + at) + "," + link + ","
                        + new BigInteger(start)
                                .add(BigInteger.valueOf(octetsASecond * at))
                                .mod(BigInteger.TWO.pow(bits)))
                .toList();
    }

    private static List<String> measured(Result result, String link) {
        return Csv.rows(result.succeeded().file("links.csv")).stream()
                .filter(row -> row.get("link").equals(link))
                .map(row -> row.get("measured").isEmpty()
                        ? ""
                        : Long.toString(Math.round(Double.parseDouble(row.get("measured")))))
                .toList();
    }

    @Test
    void wrapsAndUnevenPollsGiveTheExactRate() {
        long[] times = {0, 290, 610, 900, 1500};
        List<String> rows = new ArrayList<>(polls("ab", 32, "3000000000", 4_000_000, times));
        rows.addAll(polls("ba", 64, "18446744073709551000", 1, times));
        Collections.shuffle(rows, new Random(1));

        Result result = estimate(rows, "");

        assertThat(measured(result, "ab")).containsExactly("32000000", "32000000", "32000000", "32000000");
        assertThat(measured(result, "ba")).containsExactly("8", "8", "8", "8");
        assertThat(Csv.numbers(result.file("matrix.csv"), "demand", "time", "src")
                        .get(START + 290 + ">A"))
                .isCloseTo(32e6, withinPercentage(1e-3));
    }

    @ParameterizedTest
    @CsvSource({"32, 1000000000", "64, 900000000000000"})
    void aResetLosesOneIntervalAndIsNamed(int bits, String start) {
        List<String> rows = new ArrayList<>(polls("ab", bits, start, 1000, 0, 300, 600));
        rows.addAll(polls("ab", bits, "-800000", 1000, 900, 1200));
        rows.addAll(polls("ba", bits, start, 10, 0, 300, 600, 900, 1200));

        Result result = estimate(rows, "");

        assertThat(measured(result, "ab")).containsExactly("8000", "8000", "", "8000");
        assertThat(result.err()).contains("1 counter resets", "'ab'");
    }

    @Test
    void staggeredPollsShareAnEvenGrid() {
        List<String> rows = new ArrayList<>(polls("ab", 64, "5000000000", 1000, 3, 301, 598, 904, 1202));
        rows.addAll(polls("ba", 64, "7000000000", 50, 40, 345, 641, 939, 1240));

        Result result = estimate(rows, "");

        assertThat(measured(result, "ba")).containsExactly("400", "400", "400", "400");
        assertThat(Csv.rows(result.file("slots.csv")))
                .extracting(row -> Long.parseLong(row.get("time")) - START)
                .containsExactly(0L, 300L, 600L, 900L);
        assertThat(measured(estimate(rows, "--slot-seconds 100"), "ab"))
                .hasSize(12)
                .containsOnly("8000");
    }

    @Test
    void whatCannotBeACounterIsRefused() {
        estimate(List.of("noon,ab,1", "night,ab,2"), "").refused("counters.csv", "each a date and time");
        estimate(List.of("45364.4167,ab,1", "45364.4201,ab,2"), "").refused("counters.csv", "day numbers");
        estimate(List.of("17000,ab,1", "1700000000,ab,2"), "--slot-seconds 300")
                .refused("counters.csv", "from '17000'");
        estimate(List.of("0,ab,1", "300,ab,1e30"), "").refused("line 3", "more than 64 bits");
        estimate(List.of("0,ab,1", "0,ab,2", "300,ab,3"), "").refused("line 3", "twice");
    }
}
