package io.dualgap.rank;

import static org.assertj.core.api.Assertions.assertThat;

import io.dualgap.CommandTest;
import io.dualgap.Csv;
import io.dualgap.Result;
import io.dualgap.methods.linalg.Vectors;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.commons.math3.linear.MatrixUtils;
import org.apache.commons.math3.linear.RealMatrix;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Graphs in the formats of the public collections, against a dense solve on the edges that each one means. */
class GraphFormatsTest extends CommandTest {
    private static final String MARKET = "%%MatrixMarket matrix coordinate ";

    private Result rank(String lines) {
        return run("rank --tol 1e-10 --partitions 2 --edges", file("graph", lines.split(" / ")));
    }

    /** Edges are "from>to" or "a-b", perhaps with "*weight". */
    private static Map<String, Double> exact(List<String> nodes, String edges) {
        int n = nodes.size();
        double[][] weights = new double[n][n];
        for (String edge : edges.split(" ")) {
            String[] parts = (edge + "*1").split("[>*-]");
            int from = nodes.indexOf(parts[0]);
            int to = nodes.indexOf(parts[1]);
            weights[from][to] += Double.parseDouble(parts[2]);
            weights[to][from] += edge.contains("-") ? Double.parseDouble(parts[2]) : 0;
        }
        RealMatrix system = MatrixUtils.createRealIdentityMatrix(n);
        for (int from = 0; from < n; from++) {
            double out = Arrays.stream(weights[from]).sum();
            for (int to = 0; to < n; to++) {
                system.addToEntry(to, from, -0.85 * (out == 0 ? 1.0 / n : weights[from][to] / out));
            }
        }
        double[] ranks = MatrixUtils.inverse(system).operate(Vectors.filled(n, 0.15 / n));
        return IntStream.range(0, n).boxed().collect(Collectors.toMap(nodes::get, node -> ranks[node]));
    }

    @Test
    void aSymmetricPatternIsAnUndirectedGraph() {
        Map<String, Double> ranks = Csv.numbers(
                rank(MARKET + "pattern symmetric / 3 3 2 / 2 1 / 3 1")
                        .succeeded()
                        .file("ranks.csv"),
                "rank",
                "node");
        assertThat(Csv.distance(ranks, Map.of("1", 0.4865, "2", 0.2568, "3", 0.2568)))
                .isLessThan(2e-4);
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            quoteCharacter = '`',
            value = {
                MARKET + "real general / % a note / 4 4 3 / 1 2 3 / 1 3 1 / 2 1 1 | 1 2 3 4 | 1>2*3 1>3 2>1 |",
                MARKET + "integer symmetric / 4 4 5 / 2 1 2 / 1 2 2 / 1 3 1 / 3 3 4 / 4 3 1 | 1 2 3 4"
                        + " | 1-2*2 1-3 3>3*4 3-4 |",
                "%%MatrixMarket matrix array real general / 2 2 / 1 / 0 / 3 / 0 | 1 2 | 1>1 1>2*3 |",
                "# Undirected graph: g.txt / # Nodes: 4 Edges: 3 / 0 1 / 1 0 / 2 0 | 0 1 2 3 | 0-1 0-2 |",
                "# Undirected graph / src,dst / a,b / c,a | a b c | a-b a-c |",
                "# Directed graph (each unordered pair of nodes is saved once) / # Nodes: 4 Edges: 2 / 1 2"
                        + " / 4 1 | 1 2 3 4 | 1>2 4>1 |",
                "# Nodes: 4 Edges: 2 / 1 2 / 3 1 | 1 2 3 4 | 1>2 3>1 | count from 1",
                "# Nodes: 3 Edges: 1 / 10 20 | 10 20 | 10>20 | ids are unknown",
                "# Nodes: 9 Edges: 30 / 1 2 | 1 2 | 1>2 | declares 9 nodes and 30 edges",
                "# an undirected graph / a b | a b | a>b | read as directed",
                "# ToNodeId FromNodeId UnixTS / a b 1700000000 / c b 5 | a b c | b>a b>c |",
                "4 3 / 1 2 / 2 3 / 3 4 | 1 2 3 4 | 4>3 1>2 2>3 3>4 | numbers of nodes and edges",
                "% sym positive / % 3 4 4 / 1 2 1 1700000000 / 2 1 1 1700000001 / 1 3 1 1700000002 | 1 2 3 4"
                        + " | 1-2*2 1-3 |",
                "# symmetric / a b / c a | a b c | a-b a-c |",
                "Source,Target,Type,Weight / a,b,Undirected,2 / a,c,Directed,1 | a b c | a-b*2 a>c |",
                "a b {'color': '#f00', 'weight': 3} / a c {} / c a {'weight': np.float64(0.5)} / c b {'w': 9} | a b c"
                        + " | a>b*3 a>c c>a*0.5 c>b |",
                "a b 1000000000 / a c 2000000000 | a b c | a>b a>c*2 | looks like times",
                "src,dst / 1.0,2 / 2.0,3 | 1.0 2.0 2 3 | 1.0>2 2.0>3 | '2' and '2.0' are read as two nodes",
                "# time src dst / 10 a b / 11 a c | a b c | a>b a>c |",
                "% Columns: weight to from year / 3 b a 2020 / 1 c a 2021 | a b c | a>b*3 a>c |",
                "# src dst year / a b 1999 / a c 7 | a b c | a>b a>c |",
                "# src dst rating time / a b 3 7 / a c 1 9 | a b c | a>b*3 a>c |",
                "# from 2019 to / a b 3 / a c 1 | a b c | a>b*3 a>c |",
                "// type: undirected / a b / c a | a b c | a-b a-c |",
                "# Nodes: 3 / # Edges: 1 / 0 1 | 0 1 2 | 0>1 |",
                "% asym unweighted / 1 2 / 1 3 | 1 2 3 | 1>2 1>3 |",
                "% bip unweighted / % 3 2 3 / 1 1 / 1 2 / 2 2 | L1 L2 R1 R2 R3 | L1-R1 L1-R2 L2-R2 | bipartite",
                "graph [ / node [ id 1 ] node [ id 2 ] node [ id 3 ] node [ id 4 ]"
                        + " / edge [ source 1 target 2 value 3 ]"
                        + " / edge [ source 1 target 3 ] ] | 1 2 3 4 | 1-2*3 1-3 |",
                "<graphml><graph edgedefault='directed'><node id='b'/><node id='1'/>"
                        + "<edge source='1' target='b'/></graph></graphml> | b 1 | 1>b |"
            })
    void theBannerIsObeyed(String lines, String nodes, String edges, String warning) {
        Result result = rank(lines).succeeded();
        assertThat(Csv.distance(
                        Csv.numbers(result.file("ranks.csv"), "rank", "node"), exact(List.of(nodes.split(" ")), edges)))
                .isLessThan(1e-9);
        assertThat(result.summary().get("warnings")).hasSize(warning == null ? 0 : 1);
        assertThat(result.err()).contains(Objects.requireNonNullElse(warning, ""));
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                MARKET + "real general / 2 3 1 / 1 3 1 | not square",
                MARKET + "real skew-symmetric / 2 2 1 / 2 1 1 | skew-symmetric",
                MARKET + "real general / 2 2 1 / 2 1 -1 | line 3: the weight is negative",
                MARKET + "pattern general / 3 3 3 / 2 1 | promises 3 entries",
                "# Undirected graph / a b 1 / b a 2 | differ in weight",
                "a b {} / a c {weight: 3 | never closed",
                "\"V1\" \"V2\" / \"1\" 1 2 / \"2\" 1 3 | expected the columns src, dst",
                "% asym dynamic / 1 2 1 5 | KONECT",
                "*Vertices 2 / 1 a / 2 b / *Arcs / 1 2 | Pajek",
                "c roads / p sp 2 1 / a 1 2 7 | DIMACS",
                "4 4 / 2 4 / 1 3 / 2 4 / 1 3 | METIS",
                "digraph g { / a -> b / } | Graphviz",
                "1 3:1 / -1 2:1 | LIBSVM",
                "<NUMBER OF NODES> 2 / <END OF METADATA> / 1 2 5 1 1 ; | TNTP"
            })
    void whatIsNoGraphOfOursIsNamed(String lines, String cause) {
        rank(lines).refused("graph, line", cause);
    }

    @Test
    void weightsThatAreEmptyOrUnreadAreNamed() {
        assertThat(rank("src,dst,weight / a,b,9 / a,c,").succeeded().err()).contains("1 empty weights");
        assertThat(rank("src,dst,year,amount / a,b,2020,9").succeeded().err()).contains("'amount' is not read");
        assertThat(rank(",src,dst,year / 0,a,b,2020").succeeded().err()).isEmpty();
    }
}
