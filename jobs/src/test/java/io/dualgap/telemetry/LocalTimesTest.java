package io.dualgap.telemetry;

import static org.assertj.core.api.Assertions.assertThat;

import io.dualgap.CommandTest;
import io.dualgap.Csv;
import io.dualgap.Result;
import java.nio.file.Path;
import java.time.Instant;
import java.time.ZoneId;
import java.time.format.DateTimeFormatter;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.TreeSet;
import java.util.function.IntToLongFunction;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Series that are recorded in Berlin's local time, every half hour through a change of the clocks. */
class LocalTimesTest extends CommandTest {
    private static final String AUTUMN = "2024-10-26T23:00:00Z";
    private static final String SPRING = "2024-03-30T23:00:00Z";
    private static final String ZONE = "--zone Europe/Berlin";
    private static final int POLLS = 8;

    private static String stamp(String start, int poll) {
        return DateTimeFormatter.ofPattern("yyyy-MM-dd HH:mm:ss", Locale.ROOT)
                .format(Instant.parse(start).plusSeconds(1800L * poll).atZone(ZoneId.of("Europe/Berlin")));
    }

    private Path table(String start, String layout, IntToLongFunction value) {
        List<String> rows = new ArrayList<>();
        for (int poll = 0; poll < POLLS; poll++) {
            String time = stamp(start, poll);
            long cell = value.applyAsLong(poll);
            rows.addAll(
                    layout.contains("wide")
                            ? List.of(time + "," + cell + "," + cell)
                            : List.of(time + ",ab," + cell, time + ",ba," + cell));
        }
        if (layout.contains("newest")) {
            Collections.reverse(rows);
        }
        if (layout.contains("by link")) {
            rows.sort(Comparator.comparing(row -> row.contains("ab")));
        }
        rows.add(0, layout.contains("wide") ? "time,ab,ba" : "time,link,value");
        return file("readings.csv", rows.toArray(String[]::new));
    }

    private Result estimate(Object... options) {
        return run("estimate --links", file("links.csv", "link,src,dst", "ab,A,B", "ba,B,A"), List.of(options));
    }

    private static long count(int poll) {
        return 500_000_000_000L + 125_000L * 1800 * poll;
    }

    private static List<Double> measured(Result result) {
        return Csv.rows(result.succeeded().file("links.csv")).stream()
                .filter(row -> row.get("link").equals("ab"))
                .map(row -> Double.parseDouble(row.get("measured")))
                .toList();
    }

    @ParameterizedTest
    @ValueSource(strings = {"wide", "wide, newest first", "long", "long, by link, newest first"})
    void ratesKeepTheirOrderThroughTheRepeatedHour(String layout) {
        Result result = estimate("--loads", table(AUTUMN, layout, poll -> 10 + poll), ZONE);
        assertThat(measured(result)).containsExactly(10.0, 11.0, 12.0, 13.0, 14.0, 15.0, 16.0, 17.0);
        assertThat(result.text("slots.csv")).contains("01:30:00,", "02:30:00+02:00,", "02:30:00+01:00,");
        assertThat(result.err()).doesNotContain("daylight");
    }

    @ParameterizedTest
    @ValueSource(strings = {AUTUMN, SPRING})
    void countersNeedTheZone(String start) {
        Path counters = table(start, "long", LocalTimesTest::count);
        assertThat(measured(estimate("--counters", counters, ZONE)))
                .hasSize(POLLS - 1)
                .containsOnly(1e6);
        estimate("--counters", counters).refused("readings.csv", "daylight saving", "--zone");
    }

    @Test
    void pollsThatDriftAreToldApartByTheirOrder() {
        int[] seconds = {0, 1800, 3601, 5401, 7201};
        String[] clocks = {"02:00:00", "02:30:00", "02:00:01", "02:30:01", "03:00:01"};
        List<String> rows = IntStream.range(0, 5)
                .mapToObj(k -> "2024-10-27 " + clocks[k] + "," + (500_000_000_000L + 125_000L * seconds[k]))
                .toList();
        Path counters = file("counters.csv", "time,ab", String.join("\n", rows));
        Path sorted = file("sorted.csv", "time,ab", String.join("\n", new TreeSet<>(rows)));
        Result result = estimate("--counters", counters, ZONE);

        assertThat(measured(result)).containsExactly(1e6, 1e6, 1e6, 1e6);
        assertThat(result.text("slots.csv")).contains("2024-10-27 02:00:01,");
        estimate("--counters", counters).refused("daylight saving", "--zone");
        estimate("--counters", sorted).refused("daylight saving");
        estimate("--counters", sorted, ZONE).refused("daylight saving", "order of the rows");
    }

    @Test
    void anHourThatIsTrulyMissingInUtcIsRead() {
        Path counters = file(
                "counters.csv",
                "time,ab",
                "2024-03-31 01:00," + count(0),
                "2024-03-31 01:30," + count(1),
                "2024-03-31 03:00," + count(4),
                "2024-03-31 03:30," + count(5));
        assertThat(measured(estimate("--counters", counters))).containsExactly(1e6, 1e6, 1e6);
    }

    @Test
    void ratesAcrossTheSkippedHourGetAWarning() {
        assertThat(estimate("--loads", table(SPRING, "wide", poll -> 5))
                        .succeeded()
                        .err())
                .contains("daylight saving");
    }

    @Test
    void aTimeOrAZoneThatDoesNotExistIsRefused() {
        Path loads = file("loads.csv", "time,ab", "2024-03-31 01:30,1", "2024-03-31 02:30,1");
        estimate("--loads", loads, ZONE).refused("loads.csv", "'2024-03-31 02:30'", "daylight saving");
        estimate("--loads", loads, "--zone Europe/Berln").refused("--zone", "'Europe/Berlin'");
    }

    @Test
    void aPairThatIsListedInOnePassTakesItFromTheRowsAround() {
        Path matrix = file(
                "matrix.csv",
                "time,src,dst,demand",
                "2024-10-27 02:00,A,B,1",
                "2024-10-27 02:30,A,B,2",
                "2024-10-27 02:00,A,B,3",
                "2024-10-27 02:30,B,A,9",
                "2024-10-27 02:30,A,B,4",
                "2024-10-27 03:00,A,B,5");
        Result result = run(
                        "route --links",
                        file("links.csv", "link,src,dst", "ab,A,B", "ba,B,A"),
                        "--matrix",
                        matrix,
                        ZONE)
                .succeeded();
        assertThat(Csv.rows(result.file("loads.csv")))
                .extracting(row -> Double.parseDouble(row.get("load")))
                .containsExactly(1.0, 0.0, 2.0, 0.0, 3.0, 0.0, 4.0, 9.0, 5.0, 0.0);
    }
}
