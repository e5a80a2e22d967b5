package io.dualgap.estimate;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.entry;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.dualgap.CommandTest;
import io.dualgap.Csv;
import io.dualgap.Result;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Wild, conflicting and missing readings on a line A - B - C - D, whose right answer is plain. */
class DirtyReadingsTest extends CommandTest {
    private static final String TOTALS = "node,ingress,egress\nA,100,0\nB,0,0\nC,0,0\nD,0,";

    private Path line(String capacity) {
        return file(
                "links.csv",
                "link,src,dst,capacity",
                "ab,A,B," + capacity,
                "bc,B,C," + capacity,
                "cd,C,D," + capacity,
                "cb,C,B," + capacity);
    }

    private Result estimate(Path links, String loads, Object... options) {
        return run(
                        "estimate --links",
                        links,
                        "--loads",
                        file("loads.csv", ("link,load " + loads).split(" ")),
                        List.of(options))
                .succeeded();
    }

    private static List<String> suspects(Result result) {
        return Csv.rows(result.file("suspects.csv")).stream()
                .map(row -> row.get("id") + " " + row.get("status"))
                .toList();
    }

    @ParameterizedTest
    @ValueSource(strings = {"10000", "60", "0"})
    void aReadingThatBothItsEndsContradictIsLeftOut(String reading) {
        Result result = estimate(
                line(""), "ab,100 bc," + reading + " cd,100 cb,0", "--totals", file("totals.csv", TOTALS + "100"));

        assertThat(suspects(result)).containsExactly("bc suspect");
        assertThat(result.err()).contains("'bc' is suspect", "imply 100");
        assertThat(result.matrix().get("A>D")).isCloseTo(100, within(1e-3));
    }

    @Test
    void readingsThatConflictAreNamedTogetherAndFitted() {
        Result result = estimate(line(""), "ab,100 bc,60 cd,60 cb,0", "--totals", file("totals.csv", TOTALS + "60"));

        assertThat(suspects(result)).containsExactly("ab conflict", "bc conflict");
        assertThat(result.err()).contains("conflict", "'ab', link 'bc'");
        assertThat(result.matrix().get("A>D")).isBetween(60.0, 100.0);
    }

    @Test
    void aRoutingTableShowsWhereLinksMeet() {
        Path routing = file("routing.csv", "link,src,dst", "ab,A,B", "bc,B,C", "cd,C,D", "ab,A,D", "bc,A,D", "cd,A,D");

        Result result = run(
                "estimate --routing",
                routing,
                "--loads",
                file("loads.csv", "link,load", "ab,100", "bc,9000", "cd,100"),
                "--totals",
                file("totals.csv", TOTALS + "100"));

        assertThat(suspects(result.succeeded())).containsExactly("bc suspect");
    }

    @Test
    void aReadingFarAboveCapacityIsSuspectUnlessAllAre() {
        Result reset = estimate(line("1000"), "ab,100 bc,4e9 cd,100 cb,1");

        assertThat(Csv.rows(reset.file("links.csv")).get(1)).contains(entry("link", "bc"), entry("status", "suspect"));
        assertThat(reset.matrix().values()).allMatch(demand -> demand < 1000);
        assertThat(suspects(estimate(line("1000"), "ab,1e8 bc,2e8 cd,1e8 cb,1e6")))
                .isEmpty();
    }

    @Test
    void aBurstIsKeptASpikeIsNotAndAnEmptySlotIsInterpolated() {
        List<String> rows = new ArrayList<>(List.of("time,ab,bc,cd,cb"));
        for (int time = 0; time < 12; time++) {
            rows.add(time
                    + switch (time) {
                        case 2 -> ",5010,5020,10,1";
                        case 6 -> ",10,2000,10,1";
                        case 9 -> ",,,,";
                        default -> ",10,20,10,1";
                    });
        }

        Result result = run("estimate --links", line(""), "--loads", file("loads.csv", rows.toArray(String[]::new)))
                .succeeded();

        assertThat(Csv.rows(result.file("suspects.csv")))
                .singleElement()
                .satisfies(row -> assertThat(row).contains(entry("time", "6"), entry("id", "bc")));
        assertThat(Csv.numbers(result.file("links.csv"), "fitted", "time", "link")
                        .get("9>bc"))
                .isCloseTo(20, withinPercentage(10));
        assertThat(result.err()).contains("'9': no link was read");
    }

    @Test
    void twoWildReadingsThatMeetAreNoBurst() {
        List<String> loads = new ArrayList<>(List.of("time,ab,bc,cd,cb"));
        List<String> totals = new ArrayList<>(List.of("time,node,ingress,egress"));
        for (int time = 0; time < 12; time++) {
            // At 2 a real burst goes from A to B. At 6, bc and cb are both a hundred times too high.
            int burst = time == 2 ? 9000 : 0;
            loads.add(time + "," + (100 + burst) + (time == 6 ? ",10000,100,4000" : ",100,100,40"));
            totals.addAll(List.of(
                    time + ",A," + (100 + burst) + ",0",
                    time + ",B,0," + (40 + burst),
                    time + ",C,40,0",
                    time + ",D,0,100"));
        }
        Result result = run(
                        "estimate --noise 0.02 --links",
                        line(""),
                        "--loads",
                        file("loads.csv", loads.toArray(String[]::new)),
                        "--totals",
                        file("totals.csv", totals.toArray(String[]::new)))
                .succeeded();

        assertThat(suspects(result)).containsExactlyInAnyOrder("bc suspect", "cb suspect");
        Map<String, Double> fitted = Csv.numbers(result.file("links.csv"), "fitted", "time", "link");
        assertThat(fitted.get("6>bc") - fitted.get("6>cb")).isCloseTo(60, withinPercentage(5));
        assertThat(fitted.get("6>cb")).isLessThanOrEqualTo(40);
    }

    @Test
    void boundsPinWhatTheReadingsDetermine() {
        Result result = estimate(
                line(""),
                "ab,100 bc,80 cd, cb,0",
                "--intervals --known",
                file("known.csv", "src,dst,demand", "A,C,0", "A,D,30"));

        Map<String, String> bounds = Csv.rows(result.file("intervals.csv")).stream()
                .collect(Collectors.toMap(
                        row -> row.get("src") + row.get("dst"),
                        row -> rounded(row.get("least")) + ".." + rounded(row.get("most"))));
        assertThat(bounds)
                .contains(
                        entry("AB", "70..70"),
                        entry("AD", "30..30"),
                        entry("BC", "0..50"),
                        entry("CD", "0.."),
                        entry("DA", "0..0"));
    }

    private static String rounded(String cell) {
        return cell.isEmpty() ? "" : Long.toString(Math.round(Double.parseDouble(cell)));
    }
}
