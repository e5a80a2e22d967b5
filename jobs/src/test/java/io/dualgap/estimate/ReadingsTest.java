package io.dualgap.estimate;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.entry;
import static org.assertj.core.api.Assertions.within;

import io.dualgap.CommandTest;
import io.dualgap.Csv;
import io.dualgap.DirectRounds;
import io.dualgap.Result;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Small networks whose right answer is plain. */
@ExtendWith(DirectRounds.class)
class ReadingsTest extends CommandTest {
    private Path fork() {
        return file("routing.csv", "link,src,dst", "trunk,A,B", "trunk,A,C", "left,A,B", "right,A,C");
    }

    private Path line() {
        return file("links.csv", "link,src,dst,weight", "ab,A,B,1", "bc,B,C,1", "spare,A,C,9");
    }

    private static Map<String, String> statuses(Result result) {
        return Csv.rows(result.file("links.csv")).stream()
                .collect(Collectors.toMap(row -> row.get("link"), row -> row.get("status")));
    }

    @ParameterizedTest
    @ValueSource(strings = {"", "-1", "NaN", "NA"})
    void anUnreadBranchGetsTheRest(String missing) {
        Result result = run(
                        "estimate --routing",
                        fork(),
                        "--loads",
                        file("loads.csv", "link,load", "trunk,100", "left,80", "right," + missing))
                .succeeded();

        assertThat(result.matrix()).hasSize(2);
        assertThat(result.matrix().get("A>C")).isCloseTo(20, within(1e-3));
        assertThat(statuses(result)).contains(entry("right", "missing"), entry("left", "ok"));
        assertThat(result.err()).contains("1 of 3 link readings are missing");
    }

    @ParameterizedTest
    @ValueSource(strings = {"newton", "lbfgs", "fast-gradient"})
    void conflictingReadingsAreNamedAndFittedUnlessTheyAreConstraints(String method) {
        List<Object> input = List.of(
                "estimate --method", method,
                "--routing", file("routing.csv", "link,src,dst", "first,A,C", "second,A,C"),
                "--loads", file("loads.csv", "link,load", "first,100", "second,60"));
        Result fitted = run(input).succeeded();
        Result exact = run(input, "--noise 0");

        assertThat(fitted.matrix().get("A>C")).isBetween(60.0, 100.0);
        assertThat(fitted.err()).contains("conflict", "'first'", "'second'");
        assertThat(exact.status()).isEqualTo(3);
        assertThat(exact.summary().get("status").asText()).isEqualTo("infeasible");
        assertThat(exact.out()).contains("'first'", "'second'");
    }

    @Test
    void aReadingThatNoRouteUsesIsUnexplained() {
        Result result = run(
                        "estimate --noise 0 --links",
                        line(),
                        "--loads",
                        file("loads.csv", "link,load", "ab,5", "bc,7", "spare,3"))
                .succeeded();

        assertThat(statuses(result)).containsOnly(entry("ab", "ok"), entry("bc", "ok"), entry("spare", "unexplained"));
        assertThat(result.matrix()).containsOnlyKeys("A>B", "A>C", "B>C");
    }

    @ParameterizedTest
    @ValueSource(strings = {"gravity", "tomogravity", "mmi", "least-squares", "simplex-entropy"})
    void zeroTotalsAndEmptySlotsGiveZeros(String model) {
        Path loads = file("loads.csv", "time,ab,bc,spare", "t1,5,0,0", "t2,0,0,0");
        Path totals = file(
                "totals.csv",
                "time,node,ingress,egress",
                "t2,A,0,0",
                "t2,B,0,0",
                "t2,C,0,0",
                "t1,C,0,0",
                "t1,B,0,5",
                "t1,A,5,0");
        Result result = run("estimate --model", model, "--links", line(), "--loads", loads, "--totals", totals)
                .succeeded();

        assertThat(Csv.numbers(result.file("matrix.csv"), "demand", "time", "src", "dst"))
                .containsOnly(entry("t1>A>B", 5.0));
        assertThat(result.figure("objective")).isCloseTo(0, within(1e-12));
    }

    @Test
    void selfPairsNeedTotalsAndCanBeTurnedOff() {
        List<Object> input = List.of(
                "estimate --links", file("links.csv", "src,dst", "A,B", "B,A"),
                "--loads", file("loads.csv", "link,load", "A_B,4", "B_A,1"),
                "--totals", file("totals.csv", "node,ingress,egress", "A,6,3", "B,4,7"));

        assertThat(Csv.distance(run(input).matrix(), Map.of("A>A", 2.0, "A>B", 4.0, "B>A", 1.0, "B>B", 3.0)))
                .isLessThan(1e-5);
        assertThat(run(input, "--no-self").matrix()).containsOnlyKeys("A>B", "B>A");
    }

    @Test
    void aPriorTableIsAveragedAndItsZerosCanStillCarryTraffic() {
        Path prior = file("prior.csv", "time,src,dst,demand", "1,A,B,10", "2,A,B,30");
        Path loads = file("loads.csv", "link,load", "trunk,100", "left,80");

        assertThat(run("estimate --model gravity --routing", fork(), "--loads", loads, "--prior", prior)
                        .matrix()
                        .get("A>B"))
                .isEqualTo(20);
        for (String model : List.of("mmi", "tomogravity")) {
            Result result = run("estimate --model", model, "--routing", fork(), "--loads", loads, "--prior", prior)
                    .succeeded();
            assertThat(result.matrix().get("A>C")).isCloseTo(20, within(1e-3));
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"--noise 0", "--noise 0.05", "--model tomogravity --noise 0.05"})
    void unitsOnlyScaleTheMatrix(String options) {
        Map<String, Double> small = run(
                        "estimate", options, "--links", line(), "--loads", file("a.csv", "link,load", "ab,5", "bc,7"))
                .matrix();
        Map<String, Double> large = run(
                        "estimate",
                        options,
                        "--links",
                        line(),
                        "--loads",
                        file("b.csv", "link,load", "ab,5e9", "bc,7e9"))
                .matrix();

        small.replaceAll((pair, demand) -> demand * 1e9);
        assertThat(Csv.distance(small, large)).isLessThan(1e-9);
    }

    @Test
    void noiseIsMeasuredFromBrokenConservation() {
        Path data = run("generate network --nodes 60").succeeded().folder();
        Random random = new Random(1);
        DoubleUnaryOperator noisy = value -> value * (1 + 0.03 * random.nextGaussian());
        Path loads = file(
                "loads.csv",
                "link,load",
                Csv.rows(data.resolve("loads.csv")).stream()
                        .map(row -> row.get("link") + "," + noisy.applyAsDouble(Double.parseDouble(row.get("load"))))
                        .collect(Collectors.joining("\n")));
        Result result = run(
                        "estimate --links",
                        data.resolve("links.csv"),
                        "--loads",
                        loads,
                        "--totals",
                        data.resolve("totals.csv"))
                .succeeded();

        assertThat(result.summary().at("/settings/used/noise").asDouble()).isBetween(0.02, 0.035);
    }

    @Test
    void idsAreTextAndStayText() {
        Path links = file("links.csv", "link,src,dst", "007,=1+1,<b>", "7,<b>,\"Zürich, \"\"CH\"\"\"");
        Result result = run("estimate --links", links, "--loads", file("loads.csv", "link,load", "7,2", "007,9"))
                .succeeded();

        assertThat(result.matrix()).containsOnlyKeys("'=1+1><b>", "'=1+1>Zürich, \"CH\"", "<b>>Zürich, \"CH\"");
        assertThat(result.text("report.html")).contains("&lt;b&gt;", "Zürich").doesNotContain("<b>");
        Result routed = run("route --links", links, "--matrix", result.file("matrix.csv"))
                .succeeded();
        assertThat(Csv.distance(routed.loads(), Map.of("007", 9.0, "7", 2.0))).isLessThan(1e-5);
    }
}
