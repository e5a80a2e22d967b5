package io.dualgap.formats.edgelist;

import io.dualgap.InputException;
import io.dualgap.ReadOptions;
import io.dualgap.formats.Input;
import io.dualgap.formats.file.InputFile;
import io.dualgap.formats.file.TextSplit;
import io.dualgap.formats.graph.EdgeColumns;
import io.dualgap.formats.graph.GraphBanner;
import io.dualgap.formats.graph.GraphDocument;
import io.dualgap.formats.matrix.MarketFile;
import io.dualgap.formats.matrix.MarketHeader;
import io.dualgap.formats.matrix.MatrixFile;
import io.dualgap.formats.matrix.Triangles;
import io.dualgap.formats.table.Column;
import io.dualgap.formats.table.Table;
import io.dualgap.methods.linalg.Entries;
import io.dualgap.methods.shard.Resources;
import io.dualgap.partitioning.KryoSafe;
import io.dualgap.partitioning.Shared;
import io.dualgap.partitioning.SparkShards;
import io.dualgap.partitioning.Tasks;
import io.dualgap.text.Quoted;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.LongStream;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.storage.StorageLevel;

/**
 * A graph's edges, with an element for each piece of the input, so that a directed graph is never shuffled. Each task
 * numbers its own ids, and the driver merges those lists, one at a time.
 */
public record EdgeFile(NodeIds nodes, JavaRDD<ListedEdges> parts, List<String> warnings) {

    /** What a task reports of its piece of a list. */
    private record Found(NodeIds ids, Census census) implements Serializable {}

    private record Census(int edges, int emptyWeights, boolean weighsLikeTimes) implements Serializable {}

    /** What is parsed stays cached until {@code kept} is closed. */
    public static EdgeFile read(Input input, ReadOptions options, Optional<Integer> tasks, Resources kept) {
        return switch (input.format()) {
            case MATRIX_MARKET -> ofMarket(input, options, kept);
            case GML, GRAPHML -> ofDocument(input);
            case TEXT, PARQUET, FRAME, SAVED_FRAME, XLSX, REPETITA -> ofList(input, options, tasks, kept);
            default -> throw input.refusal("a list or table of edges, Matrix Market, GML or GraphML");
        };
    }

    /** Entry (i, j) is an edge from i to j, and every row is a node. */
    private static EdgeFile ofMarket(Input input, ReadOptions options, Resources kept) {
        InputFile file = input.only();
        MarketHeader header = MarketHeader.read(file, input.hadoop());
        if (header.rows() != header.columns() || header.mirror() < 0) {
            throw file.error(
                    header.lines(),
                    "this Matrix Market matrix is no graph, because it is "
                            + (header.mirror() < 0 ? "skew-symmetric" : "not square"));
        }
        DeclaredSizes.checkHeld(header.rows(), input.path());
        NodeIds nodes = new NodeIds();
        LongStream.rangeClosed(1, header.rows()).forEach(nodes::add);
        MatrixFile matrix = MarketFile.read(input, header, MarketFile.Values.WEIGHTS, options, kept);
        return new EdgeFile(nodes, matrix.parts().map(ListedEdges::of), List.of());
    }

    private static EdgeFile ofDocument(Input input) {
        GraphDocument graph = input.graph();
        NodeIds nodes = new NodeIds();
        graph.ids().forEach(nodes::add);
        Shared<Entries> matrix = Shared.of(input.context(), graph.adjacency(EdgeColumns.WEIGHT.names()));
        InputException.require(nodes.size() > 0, input.path() + ", line 1: there are no nodes");
        return new EdgeFile(
                nodes, SparkShards.indices(input.context(), 1).map(only -> ListedEdges.of(matrix.get())), List.of());
    }

    private static EdgeFile ofList(Input input, ReadOptions options, Optional<Integer> tasks, Resources kept) {
        GraphBanner banner = input.banner();
        List<String> warnings = new ArrayList<>(banner.warnings());
        boolean isTable = EdgeFormat.isTable(input);
        JavaRDD<ListedEdges> parts = cached(
                isTable
                        ? fromTable(input.table(EdgeFormat.TABLE, options), banner, warnings)
                        : fromLines(input, banner, options, tasks),
                kept);
        NodeIds merged = new NodeIds();
        List<Census> found = mergeIds(parts, merged);
        long listed = found.stream().mapToLong(Census::edges).sum();
        if (!isTable && !banner.konect() && found.stream().allMatch(Census::weighsLikeTimes)) {
            warnings.add(input.path() + ": the third column is read as weights, but looks like times; if it is,"
                    + " begin the file with '# src dst time'");
        }
        warnings.addAll(checkWeights(found, input.path()));
        merged.spelledTwice()
                .ifPresent(id -> warnings.add(input.path() + ": " + Quoted.text(id) + " and " + Quoted.text(id + ".0")
                        + " are read as two nodes; if they are one, write all ids as integers"));
        warnings.addAll(DeclaredSizes.apply(banner, input.path(), listed, merged));
        if (!isTable && banner.sizes().isEmpty()) {
            warnings.addAll(DeclaredSizes.checkFirstLine(input.files().get(0), input.hadoop(), listed, merged));
        }
        if (banner.direction() == GraphBanner.Direction.BIPARTITE) {
            warnings.add(input.path() + ": the graph is bipartite, so the first column's nodes are named L1, L2 and"
                    + " so on, and the second's R1, R2");
        }
        NodeIds nodes = merged.inOrder();
        InputException.require(nodes.size() > 0, input.path() + ", line 1: there are no edges");
        Shared<NodeIds> names = Shared.of(input.context(), nodes);
        return new EdgeFile(nodes, directed(renumbered(parts, names), banner.direction(), names, input), warnings);
    }

    /** The rows of a Dataset, as {@link #read} takes those of a table. */
    public static EdgeFile of(Dataset<Row> rows, String name, Resources kept) {
        List<String> warnings = new ArrayList<>();
        JavaRDD<ListedEdges> parts =
                cached(fromTable(Table.of(rows, name, EdgeFormat.TABLE), GraphBanner.NONE, warnings), kept);
        NodeIds merged = new NodeIds();
        warnings.addAll(checkWeights(mergeIds(parts, merged), name));
        NodeIds nodes = merged.inOrder();
        InputException.require(nodes.size() > 0, name + ": there are no edges");
        JavaSparkContext context = JavaSparkContext.fromSparkContext(parts.context());
        return new EdgeFile(nodes, renumbered(parts, Shared.of(context, nodes)), warnings);
    }

    private static List<String> checkWeights(List<Census> found, String name) {
        long empty = found.stream().mapToLong(Census::emptyWeights).sum();
        return empty == 0 ? List.of() : List.of(name + ": " + empty + " empty weights are taken as 1");
    }

    private static JavaRDD<ListedEdges> cached(JavaRDD<ListedEdges> listed, Resources kept) {
        JavaRDD<KryoSafe<ListedEdges>> parts = listed.map(KryoSafe::new).persist(StorageLevel.MEMORY_AND_DISK());
        kept.keep(() -> parts.unpersist(false));
        return parts.map(KryoSafe::content);
    }

    private static List<Census> mergeIds(JavaRDD<ListedEdges> parts, NodeIds merged) {
        List<Census> found = new ArrayList<>();
        Tasks.overEach(
                parts,
                part -> new Found(part.ids(), new Census(part.size(), part.emptyWeights(), part.weighsLikeTimes())),
                part -> {
                    merged.addAll(part.ids);
                    found.add(part.census);
                });
        return found;
    }

    private static JavaRDD<ListedEdges> renumbered(JavaRDD<ListedEdges> parts, Shared<NodeIds> names) {
        return parts.map(part -> part.renumbered(names.get().numbersOf(part.ids())));
    }

    private static JavaRDD<ListedEdges> fromTable(Table table, GraphBanner banner, List<String> warnings) {
        warnings.addAll(table.checkUnread(EdgeColumns.WEIGHT, Column.SRC, Column.DST, EdgeColumns.NO_WEIGHT));
        return table.mapParts(cursor -> List.of(ListedEdges.of(cursor, banner)).iterator());
    }

    private static JavaRDD<ListedEdges> fromLines(
            Input input, GraphBanner banner, ReadOptions options, Optional<Integer> tasks) {
        return TextSplit.readEach(
                input.context(),
                TextSplit.of(input.context(), input.files(), options, tasks),
                (index, lines) -> List.of(ListedEdges.of(lines, banner)).iterator());
    }

    /** An undirected edge leads both ways. */
    private static JavaRDD<ListedEdges> directed(
            JavaRDD<ListedEdges> listed, GraphBanner.Direction direction, Shared<NodeIds> names, Input input) {
        if (direction == GraphBanner.Direction.DIRECTED) {
            return listed;
        }
        JavaRDD<Entries> matrix = listed.map(ListedEdges::matrix);
        if (direction != GraphBanner.Direction.UNDIRECTED) {
            return Triangles.mirrored(matrix, 1).map(ListedEdges::of);
        }
        InputFile file = input.files().get(0);
        return Triangles.completed(
                        matrix,
                        names.get().size(),
                        1,
                        (a, b) -> file.error(
                                1,
                                "a comment calls the graph undirected, but the edges from "
                                        + Quoted.text(names.get().name(a)) + " to "
                                        + Quoted.text(names.get().name(b)) + " and back differ in weight or number"))
                .map(ListedEdges::of);
    }
}
