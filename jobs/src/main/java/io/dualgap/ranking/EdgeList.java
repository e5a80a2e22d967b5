package io.dualgap.ranking;

import io.dualgap.InputException;
import io.dualgap.ReadOptions;
import io.dualgap.io.ByteLines;
import io.dualgap.io.Column;
import io.dualgap.io.Cursor;
import io.dualgap.io.InputFile;
import io.dualgap.io.Table;
import io.dualgap.io.TextSplit;
import io.dualgap.methods.linalg.Vectors;
import io.dualgap.methods.rank.Edges;
import io.dualgap.partitioning.Parcel;
import io.dualgap.partitioning.Shared;
import io.dualgap.partitioning.SparkShards;
import io.dualgap.partitioning.Tasks;
import io.dualgap.solving.Fingerprint;
import io.dualgap.solving.MemoryNeed;
import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.stream.IntStream;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.storage.StorageLevel;
import scala.Tuple2;

/**
 * A graph's edges in shards, one for each piece of the input, so that nothing is shuffled. Each task numbers its own
 * ids, and the driver merges those lists.
 */
record EdgeList(NodeIds nodes, SparkShards<Edges> shards, long edges, List<String> warnings) implements AutoCloseable {
    private static final Column WEIGHT = Column.of("weight", "count", "value");

    /** A line of two ids is about this long, and takes twice eight bytes while ids are renumbered. */
    private static final double BYTES_FOR_BYTE = 1.5;

    private static final class Part implements Serializable {
        private final NodeIds ids = new NodeIds();
        private int[] sources = new int[1024];
        private int[] targets = new int[1024];
        private double[] weights = {};
        private int size;

        void add(int source, int target, double weight) {
            if (size == sources.length) {
                sources = Arrays.copyOf(sources, 2 * size);
                targets = Arrays.copyOf(targets, sources.length);
            }
            if (weights.length < sources.length && (weights.length > 0 || weight != 1)) {
                weights = weights.length == 0
                        ? Vectors.filled(sources.length, 1)
                        : Arrays.copyOf(weights, sources.length);
            }
            if (weights.length > 0) {
                weights[size] = weight;
            }
            sources[size] = source;
            targets[size++] = target;
        }

        Edges renumbered(int[] numbers) {
            Edges edges =
                    new Edges(new int[size], new int[size], Arrays.copyOf(weights, Math.min(size, weights.length)));
            for (int edge = 0; edge < size; edge++) {
                edges.sources()[edge] = numbers[sources[edge]];
                edges.targets()[edge] = numbers[targets[edge]];
            }
            return edges;
        }
    }

    static EdgeList read(SparkSession spark, String path, ReadOptions options, Optional<Integer> partitions) {
        JavaSparkContext context = JavaSparkContext.fromSparkContext(spark.sparkContext());
        List<InputFile> files = InputFile.matching(path, context.hadoopConfiguration());
        double bytes =
                BYTES_FOR_BYTE * files.stream().mapToDouble(InputFile::length).sum();
        new MemoryNeed(bytes, partitions.orElse(Integer.MAX_VALUE), 0, 0).check(context, "the edges of " + path);
        Table table = EdgeFormat.isTable(files.get(0), context.hadoopConfiguration())
                ? Table.read(spark, path, EdgeFormat.TABLE, options)
                : null;
        JavaRDD<Parcel<Part>> parts = (table != null
                        ? table.mapParts(cursor -> List.of(fromTable(cursor)).iterator())
                        : fromLines(context, files, options, partitions))
                .map(Parcel::new)
                .persist(StorageLevel.MEMORY_AND_DISK());
        try {
            NodeIds merged = new NodeIds();
            List<Tuple2<NodeIds, Integer>> found = InputException.unwrapping(() ->
                    Tasks.overEach(parts, part -> new Tuple2<>(part.content().ids, part.content().size)));
            found.forEach(part -> merged.addAll(part._1()));
            NodeIds nodes = merged.inOrder();
            Shared<int[][]> numbers = Shared.of(
                    context, found.stream().map(part -> nodes.addAll(part._1())).toArray(int[][]::new));
            InputException.require(nodes.size() > 0, path + ", line 1: there are no edges");
            JavaRDD<Edges> edges = parts.mapPartitionsWithIndex(
                    (index, only) -> List.of(only.next().content().renumbered(numbers.get()[index]))
                            .iterator(),
                    false);
            return new EdgeList(
                    nodes,
                    SparkShards.cache(edges),
                    found.stream().mapToLong(Tuple2::_2).sum(),
                    table == null ? List.of() : table.checkMisnamed(WEIGHT));
        } finally {
            parts.unpersist(false);
        }
    }

    private static Part fromTable(Cursor cursor) {
        int source = cursor.find(Column.SRC);
        int target = cursor.find(Column.DST);
        int weight = cursor.find(WEIGHT);
        Part part = new Part();
        while (cursor.next()) {
            part.add(
                    part.ids.add(cursor.id(source)),
                    part.ids.add(cursor.id(target)),
                    cursor.text(weight).isEmpty() ? 1 : cursor.nonNegative(weight));
        }
        return part;
    }

    private static JavaRDD<Part> fromLines(
            JavaSparkContext spark, List<InputFile> files, ReadOptions options, Optional<Integer> partitions) {
        OptionalInt tasks = partitions.map(OptionalInt::of).orElse(OptionalInt.empty());
        return TextSplit.readEach(spark, TextSplit.of(spark, files, options, tasks), (index, lines) -> {
            Part part = new Part();
            while (lines.next()) {
                if (lines.hasWord() && !lines.startsWith('%')) {
                    int source = node(lines, part.ids);
                    int target = node(lines, part.ids);
                    double weight = lines.hasWord() ? lines.number() : 1;
                    if (weight < 0 || lines.hasWord()) {
                        throw lines.error(
                                weight < 0
                                        ? "the weight is negative"
                                        : "expected two ids and perhaps a weight, but there is more");
                    }
                    part.add(source, target, weight);
                }
            }
            return List.of(part).iterator();
        });
    }

    private static int node(ByteLines lines, NodeIds ids) {
        if (!lines.hasWord()) {
            throw lines.error("expected two ids, but found one");
        }
        long number = lines.plainNumber();
        return number >= 0 ? ids.add(number) : ids.add(lines.token());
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
