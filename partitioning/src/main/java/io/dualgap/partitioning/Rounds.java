package io.dualgap.partitioning;

import io.dualgap.methods.shard.Shards;
import java.util.ArrayList;
import java.util.Map;
import java.util.TreeMap;
import org.apache.spark.TaskContext;
import org.apache.spark.api.java.JavaRDD;
import scala.Tuple2;

/** Folds one vector from each partition, in partition order. */
final class Rounds {
    /** Up to this many partitions answer the driver directly. More are first folded in groups on the executors. */
    private static final int MAX_DIRECT = 32;

    private Rounds() {}

    static <T> double[] fold(JavaRDD<T> rdd, Tasks.Work<T, double[]> work, Shards.Fold fold) {
        int count = rdd.getNumPartitions();
        if (count <= MAX_DIRECT) {
            return fold.over(Tasks.run(rdd, element -> Wire.pack(work.apply(element))).stream()
                    .map(Wire::unpack)
                    .toList());
        }
        int groupSize = (int) Math.ceil(Math.sqrt(count));
        int groups = (count + groupSize - 1) / groupSize;
        JavaRDD<Iterable<Tuple2<Integer, double[]>>> grouped = rdd.mapToPair(element -> {
                    int index = TaskContext.getPartitionId();
                    return new Tuple2<>(index / groupSize, new Tuple2<>(index, work.apply(element)));
                })
                .groupByKey(groups)
                .values();
        return fold.over(Tasks.run(grouped, group -> {
            Map<Integer, double[]> inOrder = new TreeMap<>();
            group.forEach(result -> inOrder.put(result._1(), result._2()));
            return fold.over(new ArrayList<>(inOrder.values()));
        }));
    }
}
