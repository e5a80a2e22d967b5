package io.dualgap.rank;

import io.dualgap.InputException;
import io.dualgap.ReadOptions;
import io.dualgap.formats.Input;
import io.dualgap.formats.edgelist.EdgeFile;
import io.dualgap.formats.edgelist.NodeIds;
import io.dualgap.methods.pagerank.Edges;
import io.dualgap.methods.shard.Resources;
import io.dualgap.partitioning.MemoryNeed;
import io.dualgap.partitioning.SparkShards;
import io.dualgap.partitioning.Tasks;
import io.dualgap.partitioning.checkpoint.Fingerprint;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.apache.spark.sql.SparkSession;

/** A graph's edges, cached in shards. */
record EdgeList(NodeIds nodes, SparkShards<Edges> shards, long edges, List<String> warnings) implements AutoCloseable {
    /** A line of two ids is about this long, and takes twice eight bytes while ids are renumbered. */
    private static final double BYTES_FOR_BYTE = 1.5;

    static EdgeList read(SparkSession spark, String path, ReadOptions options, Optional<Integer> partitions) {
        Input input = Input.of(spark, path);
        double bytes = BYTES_FOR_BYTE * input.bytes();
        new MemoryNeed(bytes, partitions.orElse(Integer.MAX_VALUE), 0, 0)
                .check(input.context(), "the edges of " + path);
        try (Resources kept = new Resources()) {
            return InputException.unwrapping(() -> cached(EdgeFile.read(input, options, partitions, kept)));
        }
    }

    private static EdgeList cached(EdgeFile file) {
        SparkShards<Edges> shards =
                SparkShards.cache(file.parts().map(part -> new Edges(part.sources(), part.targets(), part.weights())));
        long count = Tasks.overEach(shards.rdd(), own -> own.sources().length).stream()
                .mapToLong(size -> size)
                .sum();
        return new EdgeList(file.nodes(), shards, count, file.warnings());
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
