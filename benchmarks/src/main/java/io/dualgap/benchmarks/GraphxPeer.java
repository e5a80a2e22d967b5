package io.dualgap.benchmarks;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.apache.spark.graphx.Graph;
import org.apache.spark.graphx.GraphLoader;
import org.apache.spark.graphx.lib.PageRank;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.storage.StorageLevel;
import scala.reflect.ClassTag;

/** GraphX's PageRank as a process. Arguments: the edge list, the iterations, and the answer's file. */
public final class GraphxPeer {
    private GraphxPeer() {}

    public static void main(String[] arguments) throws IOException {
        SparkSession spark = Bench.peerSpark();
        Graph<Object, Object> graph = GraphLoader.edgeListFile(
                spark.sparkContext(),
                arguments[0],
                false,
                spark.sparkContext().defaultParallelism(),
                StorageLevel.MEMORY_ONLY(),
                StorageLevel.MEMORY_ONLY());
        List<String> lines = new ArrayList<>(List.of("node,rank"));
        lines.addAll(PageRank.run(graph, Integer.parseInt(arguments[1]), 0.15, intTag(), intTag())
                .vertices()
                .toJavaRDD()
                .map(vertex -> vertex._1() + "," + vertex._2())
                .collect());
        Files.write(Path.of(arguments[2]), lines);
        System.out.println("{}");
        spark.stop();
    }

    private static ClassTag<Object> intTag() {
        return ClassTag.apply(int.class);
    }
}
