package io.dualgap.rank;

import com.esotericsoftware.kryo.DefaultSerializer;
import com.esotericsoftware.kryo.serializers.JavaSerializer;
import io.dualgap.InputException;
import io.dualgap.ReadOptions;
import io.dualgap.formats.Input;
import io.dualgap.formats.edgelist.NodeIds;
import io.dualgap.formats.file.InputFile;
import io.dualgap.formats.file.TextSplit;
import io.dualgap.formats.graph.EdgeColumns;
import io.dualgap.formats.graph.GraphBanner;
import io.dualgap.formats.graph.GraphDocument;
import io.dualgap.formats.matrix.MarketFile;
import io.dualgap.formats.matrix.MarketHeader;
import io.dualgap.formats.matrix.Triangles;
import io.dualgap.formats.table.Table;
import io.dualgap.methods.linalg.Entries;
import io.dualgap.methods.pagerank.Edges;
import io.dualgap.partitioning.KryoSafe;
import io.dualgap.partitioning.MemoryNeed;
import io.dualgap.partitioning.Shared;
import io.dualgap.partitioning.SparkShards;
import io.dualgap.partitioning.Tasks;
import io.dualgap.partitioning.checkpoint.Fingerprint;
import io.dualgap.text.Quoted;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.storage.StorageLevel;

/**
 * A graph's edges in shards, one for each piece of the input, so that a directed graph is never shuffled. Each task
 * numbers its own ids, and the driver merges those lists.
 */
record EdgeList(NodeIds nodes, SparkShards<Edges> shards, long edges, List<String> warnings) implements AutoCloseable {
    /** A line of two ids is about this long, and takes twice eight bytes while ids are renumbered. */
    private static final double BYTES_FOR_BYTE = 1.5;

    /** What a task reports of its piece of a list. */
    @DefaultSerializer(JavaSerializer.class)
    private record Found(NodeIds ids, int edges, boolean weighsLikeTimes) implements Serializable {
        Found(ListedEdges part) {
            this(part.ids(), part.size(), part.weighsLikeTimes());
        }
    }

    static EdgeList read(SparkSession spark, String path, ReadOptions options, Optional<Integer> partitions) {
        Input input = Input.of(spark, path);
        double bytes = BYTES_FOR_BYTE
                * input.files().stream().mapToDouble(InputFile::length).sum();
        new MemoryNeed(bytes, partitions.orElse(Integer.MAX_VALUE), 0, 0)
                .check(input.context(), "the edges of " + path);
        return InputException.unwrapping(() -> switch (input.format()) {
            case MATRIX_MARKET -> ofMarket(input, options);
            case GML, GRAPHML -> ofDocument(input);
            case TEXT, PARQUET, XLSX, REPETITA -> ofList(input, options, partitions);
            default -> throw input.refusal("a list or table of edges, Matrix Market, GML or GraphML");
        });
    }

    /** Entry (i, j) is an edge from i to j, and every row is a node. */
    private static EdgeList ofMarket(Input input, ReadOptions options) {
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
        try (MarketFile market = new MarketFile(input.context(), file, header, MarketFile.Values.WEIGHTS, options)) {
            return cached(nodes, market.parts().map(ListedEdges::edgesOf), List.of());
        }
    }

    private static EdgeList ofDocument(Input input) {
        GraphDocument graph = input.graph();
        NodeIds nodes = new NodeIds();
        graph.ids().forEach(nodes::add);
        Shared<Entries> matrix = Shared.of(input.context(), graph.adjacency(EdgeColumns.WEIGHT.names()));
        InputException.require(nodes.size() > 0, input.path() + ", line 1: there are no nodes");
        return cached(
                nodes,
                SparkShards.indices(input.context(), 1).map(only -> ListedEdges.edgesOf(matrix.get())),
                List.of());
    }

    private static EdgeList ofList(Input input, ReadOptions options, Optional<Integer> partitions) {
        GraphBanner banner = input.banner();
        List<String> warnings = new ArrayList<>(banner.warnings());
        boolean isTable = EdgeFormat.isTable(input);
        JavaRDD<KryoSafe<ListedEdges>> parts = (isTable
                        ? fromTable(input.table(EdgeFormat.TABLE, options), banner, warnings)
                        : fromLines(input, banner, options, partitions))
                .map(KryoSafe::new)
                .persist(StorageLevel.MEMORY_AND_DISK());
        try {
            NodeIds merged = new NodeIds();
            List<Found> found = Tasks.overEach(parts, part -> new Found(part.content()));
            found.forEach(part -> merged.addAll(part.ids));
            long listed = found.stream().mapToLong(Found::edges).sum();
            if (!isTable && !banner.konect() && found.stream().allMatch(Found::weighsLikeTimes)) {
                warnings.add(input.path() + ": the third column is read as weights, but looks like times; if it is,"
                        + " begin the file with '# src dst time'");
            }
            merged.spelledTwice()
                    .ifPresent(
                            id -> warnings.add(input.path() + ": " + Quoted.text(id) + " and " + Quoted.text(id + ".0")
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
            Shared<int[][]> numbers = Shared.of(
                    input.context(),
                    found.stream().map(part -> nodes.addAll(part.ids)).toArray(int[][]::new));
            JavaRDD<Edges> edges = parts.mapPartitionsWithIndex(
                    (index, only) -> List.of(only.next().content().renumbered(numbers.get()[index]))
                            .iterator(),
                    false);
            return cached(nodes, directed(edges, banner.direction(), nodes, input), warnings);
        } finally {
            parts.unpersist(false);
        }
    }

    private static JavaRDD<ListedEdges> fromTable(Table table, GraphBanner banner, List<String> warnings) {
        warnings.addAll(table.checkMisnamed(EdgeColumns.WEIGHT));
        return table.mapParts(cursor -> List.of(ListedEdges.of(cursor, banner)).iterator());
    }

    private static JavaRDD<ListedEdges> fromLines(
            Input input, GraphBanner banner, ReadOptions options, Optional<Integer> partitions) {
        OptionalInt tasks = partitions.map(OptionalInt::of).orElse(OptionalInt.empty());
        return TextSplit.readEach(
                input.context(),
                TextSplit.of(input.context(), input.files(), options, tasks),
                (index, lines) -> List.of(ListedEdges.of(lines, banner)).iterator());
    }

    /** An undirected edge leads both ways. */
    private static JavaRDD<Edges> directed(
            JavaRDD<Edges> listed, GraphBanner.Direction direction, NodeIds nodes, Input input) {
        if (direction == GraphBanner.Direction.DIRECTED) {
            return listed;
        }
        JavaRDD<Entries> matrix = listed.map(ListedEdges::matrixOf);
        if (direction != GraphBanner.Direction.UNDIRECTED) {
            return Triangles.mirrored(matrix, 1).map(ListedEdges::edgesOf);
        }
        Shared<NodeIds> names = Shared.of(input.context(), nodes);
        InputFile file = input.files().get(0);
        return Triangles.completed(
                        matrix,
                        nodes.size(),
                        1,
                        (a, b) -> file.error(
                                1,
                                "a comment calls the graph undirected, but the edges from "
                                        + Quoted.text(names.get().name(a)) + " to "
                                        + Quoted.text(names.get().name(b)) + " and back differ in weight or number"))
                .map(ListedEdges::edgesOf);
    }

    private static EdgeList cached(NodeIds nodes, JavaRDD<Edges> edges, List<String> warnings) {
        SparkShards<Edges> shards = SparkShards.cache(edges);
        long count = Tasks.overEach(shards.rdd(), own -> own.sources().length).stream()
                .mapToLong(size -> size)
                .sum();
        return new EdgeList(nodes, shards, count, List.copyOf(warnings));
    }

    long fingerprint() {
        return Fingerprint.ofAll(
                shards.rdd(),
                own -> IntStream.range(0, own.sources().length)
                        .mapToLong(edge -> new Fingerprint()
                                .add(own.sources()[edge])
                                .add(own.targets()[edge])
                                .addNumber(own.weight(edge))
                                .value())
                        .sum());
    }

    @Override
    public void close() {
        shards.close();
    }
}
