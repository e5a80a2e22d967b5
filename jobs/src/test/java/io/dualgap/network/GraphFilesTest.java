package io.dualgap.network;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.dualgap.CommandTest;
import io.dualgap.InputException;
import io.dualgap.ReadOptions;
import io.dualgap.ReferenceData;
import io.dualgap.TestSpark;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class GraphFilesTest extends CommandTest {
    private static Network read(Path file, boolean labels) {
        return Network.read(
                TestSpark.session(), file.toString(), ReadOptions.defaults().nodeLabels(labels));
    }

    @ParameterizedTest
    @CsvSource({
        "Abilene, 11, 28",
        "Cogentco, 197, 490",
        "DialtelecomCz, 193, 302",
        "Geant2012, 40, 122",
        "Interoute, 110, 316"
    })
    void gmlAndGraphMlAgreeOnTheZoo(String name, int nodes, int links) {
        for (boolean labels : new boolean[] {false, true}) {
            Network gml = read(ReferenceData.path("topology-zoo/" + name + ".gml"), labels);
            Network graphMl = read(ReferenceData.path("topology-zoo/" + name + ".graphml"), labels);

            assertThat(gml.nodes()).hasSize(nodes).isEqualTo(graphMl.nodes());
            assertThat(gml.links()).hasSize(links).containsExactlyInAnyOrderElementsOf(graphMl.links());
        }
    }

    @Test
    void gmlGivesDirectionWeightsAndLabels() {
        Network network = read(
                file(
                        "a.gml",
                        "# made by hand",
                        "Creator \"x ]\"",
                        "graph [ directed 1",
                        "node [ id 1 label \"S&#227;o\" graphics [ x 1 ] ]",
                        "node [ id 2 label \"B\" ]",
                        "edge [ source 1 target 2 weight 2.5 ] ]"),
                true);

        assertThat(network.links()).containsExactly("São_B");
        assertThat(network.topology().graph().orElseThrow().weights()).containsExactly(2.5);
    }

    @Test
    void graphMlGivesDefaultsAndBothDirections() {
        Network network = read(
                file(
                        "a.xml",
                        "<graphml><key id='w' for='edge' attr.name='weight'><default>3</default></key>",
                        "<graph edgedefault='undirected'><node id='a'/><node id='b'/><edge source='a' target='b'/>",
                        "<edge source='a' target='b' directed='true'><data key='w'>7</data></edge></graph></graphml>"),
                false);

        assertThat(network.links()).containsExactly("a_b", "b_a", "a_b#2");
        assertThat(network.topology().graph().orElseThrow().weights()).containsExactly(3, 3, 7);
    }

    @Test
    void externalEntitiesAreNotRead() {
        Path other = file("other.txt", "other");
        Path graph = file(
                "a.graphml",
                "<?xml version='1.0'?><!DOCTYPE g [<!ENTITY e SYSTEM '" + other.toUri() + "'>]>",
                "<graphml><graph><node id='a'><data key='label'>&e;</data></node>",
                "<edge source='a' target='a'/></graph></graphml>");

        assertThatThrownBy(() -> read(graph, true))
                .isInstanceOf(InputException.class)
                .hasMessageContaining("line 2");
    }

    @Test
    void flawsAreLocated() {
        assertThatThrownBy(() -> read(file("a.gml", "graph [", "node [ id 1 ]", "edge [ source 1 target 3 ] ]"), false))
                .hasMessageContaining("a.gml, line 3: unknown node '3'");
        assertThatThrownBy(() -> read(file("b.gml", "graph [", "node [ id 1"), false))
                .hasMessageContaining("ends inside");
        assertThatThrownBy(() -> read(file("t.tntp", "<END OF METADATA>", "Origin 1"), false))
                .hasMessageContaining("line 2: this is a trips file");
        assertThatThrownBy(() -> read(file("l.csv", "src,dst,weight", "A,B,-1"), false))
                .hasMessageContaining("line 2: '-1' in column 'weight' is negative");
    }
}
