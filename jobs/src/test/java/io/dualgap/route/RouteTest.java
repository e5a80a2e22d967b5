package io.dualgap.route;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.entry;
import static org.assertj.core.api.Assertions.within;

import io.dualgap.CommandTest;
import io.dualgap.Csv;
import io.dualgap.ReferenceData;
import io.dualgap.Result;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

class RouteTest extends CommandTest {
    private Result route(Path links, String... demands) {
        return run(
                "route --links", links, "--matrix", file("matrix.csv", "src,dst,demand", String.join("\n", demands)));
    }

    @Test
    void parallelLinksShareUnderTheirOwnIds() {
        assertThat(route(file("links.csv", "link,src,dst", "one,A,B", "two,A,B"), "A,B,10")
                        .loads())
                .containsOnly(entry("one", 5.0), entry("two", 5.0));
    }

    @Test
    void aWeightTooSmallToInvertStillRoutes() {
        assertThat(route(file("links.csv", "src,dst,weight", "A,B,1e-310"), "A,B,10")
                        .loads())
                .containsOnly(entry("A_B", 10.0));
    }

    @Test
    void trafficSplitsAtEachHopNotByPath() {
        Path links = file("links.csv", "src,dst", "A,B", "A,C", "B,D", "B,E", "C,F", "D,T", "E,T", "F,T");

        assertThat(route(links, "A,T,8").loads()).contains(entry("A_B", 4.0), entry("A_C", 4.0), entry("B_D", 2.0));
    }

    @Test
    void decimalWeightsTie() {
        Path links = file("links.csv", "src,dst,weight", "A,B,0.1", "B,C,0.2", "A,C,0.3");

        assertThat(route(links, "A,C,2").loads()).contains(entry("A_B", 1.0), entry("A_C", 1.0));
    }

    @Test
    void linksOfZeroWeightCloseNoLoop() {
        Path links = file("links.csv", "src,dst,weight", "A,B,0", "B,A,0", "B,C,1");

        assertThat(route(links, "A,C,2").loads()).containsOnly(entry("A_B", 2.0), entry("B_A", 0.0), entry("B_C", 2.0));
    }

    @Test
    void pathsAvoidNodesBelowTheFirstThroughNode() {
        Path links = file(
                "net.tntp",
                "<FIRST THRU NODE> 4",
                "<END OF METADATA>",
                "~ header",
                "1 2 9 1 1 ;",
                "2 3 9 1 1;",
                "1 4 9 1 5",
                "4 3 9 1 5 ;");

        assertThat(route(links, "1,3,7").loads()).contains(entry("1_2", 0.0), entry("1_4", 7.0));
    }

    @Test
    void demandWithNoPathIsRefused() {
        route(file("links.csv", "src,dst", "A,B"), "A,B,1", "B,A,3.5")
                .refused("matrix.csv, line 3", "'B' to 'A'", "3.5", "no route");
    }

    @Test
    void aPairGivenTwiceIsRefused() {
        route(file("links.csv", "src,dst", "A,B"), "A,B,1", "A,A,1", "A,B,2").refused("line 4", "twice", "line 2");
    }

    @Test
    void rocketfuelLoadsAndTotalsAreReproduced() {
        Path data = ReferenceData.path("rocketfuel-1239");
        Result result = run(
                        "route --partitions 3 --links",
                        data.resolve("links.csv"),
                        "--matrix",
                        data.resolve("matrix.csv.gz"))
                .succeeded();

        Map<String, Double> loads = result.loads();
        assertThat(loads).hasSize(1944);
        Csv.numbers(data.resolve("loads.csv"), "load", "link")
                .forEach((link, load) -> assertThat(loads.get(link)).isCloseTo(load, within(1e-9 * load)));
        for (String total : List.of("ingress", "egress")) {
            assertThat(Csv.numbers(result.file("totals.csv"), total, "node"))
                    .isEqualTo(Csv.numbers(data.resolve("totals.csv"), total, "node"));
        }
    }

    @Test
    void whatIsAssumedOrUnreadIsSaid() {
        List<Object> route = List.of("route --matrix", file("m.csv", "time,src,dst,demand", "2024-03-13,A,B,1"));
        Path links = file("l.csv", "link,src,dst,weight", "one,A,B,10", "two,A,B,");
        Path changes = file("c.csv", "time,link,state,until", "2024-03-13,two,down,2024-03-14");

        assertThat(run(route, "--links", links, "--changes", changes)
                        .succeeded()
                        .err())
                .contains("l.csv, line 3: 1 links have no weight", "'until' is not read");
        assertThat(run(route, "--routing", file("r.csv", "link,src,dst,value", "one,A,B,0.5"))
                        .err())
                .contains("'value' is not read");
        assertThat(run(route, "--routing", file("r.csv", "link,src,dst,fraction", "one,A,B,1", "two,A,B,"))
                        .err())
                .contains("1 empty fractions");
    }
}
