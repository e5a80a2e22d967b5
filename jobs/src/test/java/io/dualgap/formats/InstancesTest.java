package io.dualgap.formats;

import static org.assertj.core.api.Assertions.assertThat;

import io.dualgap.CommandTest;
import io.dualgap.Csv;
import io.dualgap.Result;
import io.dualgap.TestSpark;
import io.dualgap.network.Network;
import java.nio.file.Path;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** SNDlib and REPETITA. */
class InstancesTest extends CommandTest {
    private Path input(String name) {
        return file(name, Job.text(name));
    }

    private static double[] capacities(Path links) {
        return Network.read(TestSpark.session(), links.toString())
                .topology()
                .graph()
                .orElseThrow()
                .capacities();
    }

    /** A to C costs 2.5 through B and 4 directly. Its two demands add up, and C to B is 3 units of 2. */
    @ParameterizedTest
    @ValueSource(strings = {"sndlib.txt", "sndlib.xml"})
    void oneSndlibFileHoldsTheLinksAndTheDemands(String name) {
        assertThat(run("route --links", input(name), "--matrix", input(name))
                        .succeeded()
                        .loads())
                .isEqualTo(Map.of("A_B", 12.5, "B_A", 0.0, "B_C", 12.5, "C_B", 6.0, "A_C", 0.0, "C_A", 0.0));
        assertThat(capacities(input(name))).containsExactly(100, 100, Double.NaN, Double.NaN, 50, 50);
    }

    @ParameterizedTest
    @ValueSource(strings = {"sndlib.txt", "sndlib.xml"})
    void aFolderOfMatricesIsASeries(String name) {
        file("series/a", Job.text(name).replace("0301-0000", "0301-0005").replace("10.5", "20.5"));
        file("series/b", Job.text(name));
        Result result = run("route --links", input(name), "--matrix", work.resolve("series"))
                .succeeded();
        assertThat(Csv.numbers(result.file("loads.csv"), "load", "time", "link"))
                .containsEntry("20040301-0000>A_B", 12.5)
                .containsEntry("20040301-0005>A_B", 22.5);
    }

    @Test
    void aSeriesHasOneUnit() {
        file(
                "series/a",
                "META (",
                "time = 20040301-0000",
                "unit = MBITPERSEC",
                ")",
                "DEMANDS (",
                "d ( A C ) 1 5 1",
                ")");
        file(
                "series/b",
                "META (",
                "time = 20040301-0005",
                "unit = GBITPERSEC",
                ")",
                "DEMANDS (",
                "d ( A C ) 1 5 1",
                ")");
        run("route --links", input("sndlib.txt"), "--matrix", work.resolve("series"))
                .refused("series/b", "'GBITPERSEC' and the first in 'MBITPERSEC'");
    }

    @Test
    void sndlibLinksThatAllHaveAWayBackAreDirectedAndWithoutCostsCountHops() {
        Path links = file("net", "LINKS (", "a ( A B ) 7 0 0 0 ( )", "b ( B A ) 9 0 0 0 ( )", ")");
        assertThat(capacities(links)).containsExactly(7, 9);
        assertThat(Network.read(TestSpark.session(), links.toString())
                        .topology()
                        .graph()
                        .orElseThrow()
                        .weights())
                .containsExactly(1, 1);
    }

    @ParameterizedTest
    @ValueSource(strings = {"whole", " ", ",", "\t"})
    void repetitaKeepsItsLabelsAndCapacities(String form) {
        String graph = Job.text("repetita.graph");
        Path links = file(
                "links",
                form.equals("whole")
                        ? graph
                        : graph.substring(graph.indexOf("label src")).replace(" ", form));
        assertThat(run("route --links", links, "--matrix", input("repetita.demands"))
                        .succeeded()
                        .loads())
                .isEqualTo(Map.of("edge_0", 125.0, "edge_1", 125.0, "edge_2", 0.0, "edge_3", 40.0));
        assertThat(capacities(links)).containsExactly(1000, 500, 1000, 2000);
    }

    @Test
    void aFileThatIsCutShortOrOfTheOtherKindIsRefused() {
        Path graph = input("repetita.graph");
        Path demands = input("repetita.demands");
        String sndlib = Job.text("sndlib.txt");
        run("route --links", demands, "--matrix", demands).refused("expected links", "REPETITA");
        run("route --links", graph, "--matrix", graph).refused("expected demands", "REPETITA");
        run("route --links", graph, "--matrix", file("short", "DEMANDS 2", "label src dest bw", "d 0 1 5"))
                .refused("short, line 1", "promises 2");
        run("route --matrix", demands, "--links", file("cut", sndlib.substring(0, sndlib.indexOf("  L3"))))
                .refused("cut, line 13", "never closed");
        run("route --matrix", demands, "--links", file("typo", sndlib.replace("L2 ( C B", "L2 ( C b")))
                .refused("typo, line 15", "unknown node 'b'");
    }
}
