package io.dualgap.estimate;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.dualgap.CommandTest;
import io.dualgap.Csv;
import io.dualgap.DirectRounds;
import io.dualgap.Result;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Two links from A to B that hashing fills unequally, and one back. */
@ExtendWith(DirectRounds.class)
class ParallelLinksTest extends CommandTest {
    private Result estimate(Object options, String... loads) {
        return run(
                        "estimate --links",
                        file("links.csv", "link,src,dst", "m1,A,B", "m2,A,B", "ba,B,A"),
                        "--loads",
                        file("loads.csv", loads),
                        options)
                .succeeded();
    }

    private List<Object> totals() {
        return List.of("--totals", file("totals.csv", "node,ingress,egress", "A,1000,500", "B,500,1000"));
    }

    private static void assertFits(Result result, double first, double second, double error) {
        assertThat(Csv.distance(result.matrix(), Map.of("A>B", 1000.0, "B>A", 500.0)))
                .isLessThan(error);
        assertThat(Csv.distance(
                        Csv.numbers(result.file("links.csv"), "fitted", "link"),
                        Map.of("m1", first, "m2", second, "ba", 500.0)))
                .isLessThan(error);
    }

    @ParameterizedTest
    @CsvSource({
        "700, '', 1e-5",
        "1000, --noise 0, 1e-5",
        "0, --model tomogravity, 1e-5",
        "700, --model least-squares, 1e-2",
        "1000, --model simplex-entropy, 1e-2"
    })
    void theSumIsFittedAndEachLinkKeepsItsReading(double first, String options, double error) {
        for (List<Object> more : List.of(List.<Object>of(), List.<Object>of(totals(), "--no-self"))) {
            Result result =
                    estimate(List.of(options, more), "link,load", "m1," + first, "m2," + (1000 - first), "ba,500");
            assertFits(result, first, 1000 - first, error);
            assertThat(Csv.rows(result.file("links.csv")))
                    .extracting(row -> row.get("status"))
                    .containsOnly("ok");
            assertThat(result.summary().get("warnings")).isEmpty();
        }
    }

    @Test
    void totalsGiveAnUnreadMemberTheRest() {
        Result result = estimate(totals(), "link,load", "m1,700", "m2,", "ba,500");
        assertFits(result, 700, 300, 1e-4);
        assertThat(Csv.rows(result.file("links.csv")))
                .extracting(row -> row.get("status"))
                .containsExactly("ok", "missing", "ok");
    }

    @Test
    void withoutTotalsAnUnreadMemberHasItsUsualShare() {
        Result result = estimate("", "time,m1,m2,ba", "1,700,300,500", "2,1400,,500", "3,70,30,500");
        assertThat(Csv.numbers(result.file("matrix.csv"), "demand", "time", "src")
                        .get("2>A"))
                .isCloseTo(2000, within(0.01));
        assertThat(Csv.numbers(result.file("links.csv"), "fitted", "time", "link")
                        .get("2>m2"))
                .isCloseTo(600, within(0.01));
    }

    @Test
    void theUsualShareIsThatOfTheNearestSlots() {
        String slots = IntStream.range(0, 12)
                .mapToObj(slot -> slot + (slot == 2 ? ",700," : slot < 5 ? ",700,300" : ",100,900") + ",500")
                .collect(Collectors.joining("\n"));
        assertThat(Csv.numbers(estimate("", "time,m1,m2,ba", slots).file("matrix.csv"), "demand", "time", "src")
                        .get("2>A"))
                .isCloseTo(1000, within(0.01));
    }

    @Test
    void aWildMemberIsTheOnlySuspect() {
        Result result = estimate(totals(), "link,load", "m1,700", "m2,30000", "ba,500");
        assertFits(result, 700, 300, 1e-3);
        assertThat(Csv.rows(result.file("links.csv")))
                .extracting(row -> row.get("status"))
                .containsExactly("ok", "suspect", "ok");
    }

    /** A reaches T through B, over a bundle of three and a link beside it, or through C. */
    private Path diamond(String thirdWeight) {
        return file(
                "diamond.csv",
                "link,src,dst,weight,bundle",
                "m1,A,B,1,ae0",
                "ac,A,C,1,",
                "m2,A,B,1,ae0",
                "m3,A,B," + thirdWeight + ",ae0",
                "lone,A,B,1,",
                "bt,B,T,1,ae0",
                "ct,C,T,1,");
    }

    @ParameterizedTest
    @CsvSource({"'', 2, 2, 6", "--fail m1, 0, 3, 6", "--fail m1 --fail m2 --fail m3, 0, 0, 9"})
    void aBundleIsOneNextHopWhileAnyMemberIsUp(String failures, double first, double others, double hop) {
        Result result = run(
                        "route --links",
                        diamond("1"),
                        "--matrix",
                        file("matrix.csv", "src,dst,demand", "A,T,18"),
                        failures)
                .succeeded();
        assertThat(Csv.distance(
                        result.loads(),
                        Map.of(
                                "m1", first, "m2", others, "m3", others, "lone", hop, "ac", hop, "ct", hop, "bt",
                                18 - hop)))
                .isLessThan(1e-12);
    }

    @ParameterizedTest
    @ValueSource(strings = {"newton", "lbfgs"})
    void anEstimateRoutesOverBundles(String method) {
        Result result = run(
                        "estimate --noise 0 --method",
                        method,
                        "--links",
                        diamond("1"),
                        "--loads",
                        file("loads.csv", "link,load", "m1,7", "m2,0", "m3,1", "lone,4", "ac,6", "ct,6", "bt,12"),
                        "--totals",
                        file("totals.csv", "node,ingress,egress", "A,18,0", "B,0,0", "C,0,0", "T,0,18"))
                .succeeded();
        assertThat(Csv.distance(result.matrix(), Map.of("A>T", 18.0))).isLessThan(1e-5);
        assertThat(Csv.numbers(result.file("links.csv"), "fitted", "link").get("m1"))
                .isCloseTo(7, within(1e-4));
    }

    @Test
    void membersThatDifferInWeightAreRefused() {
        run("route --links", diamond("2"), "--matrix", file("matrix.csv", "src,dst,demand", "A,T,18"))
                .refused("diamond.csv", "line 5", "'ae0'");
    }
}
