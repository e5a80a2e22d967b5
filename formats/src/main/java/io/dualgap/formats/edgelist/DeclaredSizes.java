package io.dualgap.formats.edgelist;

import io.dualgap.InputException;
import io.dualgap.formats.file.InputFile;
import io.dualgap.formats.file.InputLimits;
import io.dualgap.formats.file.Lines;
import io.dualgap.formats.graph.GraphBanner;
import io.dualgap.text.Ids;
import io.dualgap.text.Quoted;
import java.util.List;
import java.util.function.Supplier;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.apache.hadoop.conf.Configuration;

/** Holds a list of edges to the sizes in its comments. Nodes that they count and no edge names are isolated. */
final class DeclaredSizes {
    private static final int BYTES_OF_NODE = 250;

    private DeclaredSizes() {}

    /** Adds the isolated nodes, and returns the warnings. */
    static List<String> apply(GraphBanner banner, String path, long edges, NodeIds nodes) {
        List<Long> sizes = banner.sizes();
        if (sizes.isEmpty()) {
            return List.of();
        }
        long count = sizes.stream().skip(1).mapToLong(size -> size).sum();
        boolean bothWays = banner.direction() == GraphBanner.Direction.UNDIRECTED && edges == 2 * sizes.get(0);
        if ((edges != sizes.get(0) && !bothWays) || count < nodes.size()) {
            return List.of(path + " declares " + count + " nodes and " + sizes.get(0) + " edges, but has "
                    + nodes.size() + " and " + edges + "; it is ranked as it is");
        }
        long isolated = count - nodes.size();
        if (isolated == 0) {
            return List.of();
        }
        checkHeld(count, path);
        int first = nodes.find("0") == Ids.ABSENT ? 1 : 0;
        List<String> sides = ListedEdges.sides(banner);
        Supplier<Stream<String>> ids = () -> IntStream.range(1, sizes.size())
                .boxed()
                .flatMap(side ->
                        LongStream.range(first, first + sizes.get(side)).mapToObj(id -> sides.get(side - 1) + id));
        String fact = path + ": " + isolated + " of the " + count + " nodes that it declares are on no edge";
        if (ids.get().filter(id -> nodes.find(id) == Ids.ABSENT).count() != isolated) {
            return List.of(fact + ", and are left out because their ids are unknown");
        }
        boolean sure = banner.konect() || first == 0 || nodes.find(Long.toString(count)) != Ids.ABSENT;
        ids.get().forEach(nodes::add);
        return sure ? List.of() : List.of(fact + "; they are named as if the ids count from 1");
    }

    static void checkHeld(long nodes, String path) {
        InputLimits.checkHeld(nodes, BYTES_OF_NODE, "nodes", cause -> new InputException(path + ": " + cause));
    }

    /** A warning if a bare first line would be right as the numbers of nodes and edges, which many programs write. */
    static List<String> checkFirstLine(InputFile file, Configuration hadoop, long edges, NodeIds nodes) {
        try (Lines lines = new Lines(file, hadoop)) {
            lines.nextContent("#%");
            Matcher sizes = Pattern.compile("(\\d{1,9})(?:\\h++\\1)?\\h++" + (edges - 1))
                    .matcher(lines.text());
            return sizes.matches()
                            && edges > 2
                            && Integer.parseInt(sizes.group(1)) >= nodes.size() - 2
                            && nodes.find(Integer.toString(Integer.parseInt(sizes.group(1)) + 1)) == Ids.ABSENT
                    ? List.of(file.beforeLine() + lines.number() + ": " + Quoted.text(lines.text())
                            + " is read as an edge; if it is the numbers of nodes and edges, put # before it")
                    : List.of();
        }
    }
}
