package io.dualgap.partitioning;

import io.dualgap.methods.shard.Fold;
import java.io.Serializable;
import java.util.Collection;
import java.util.Map;
import java.util.TreeMap;
import org.apache.spark.TaskContext;
import org.apache.spark.api.java.JavaRDD;
import scala.Tuple2;

/** Folds one result from each partition, in partition order. */
final class Rounds {
    /** Up to this many partitions answer the driver directly. More are first folded in groups on the executors. */
    private static final int MAX_DIRECT = 32;

    private Rounds() {}

    static <T, R extends Serializable> R fold(JavaRDD<T> rdd, Tasks.Work<T, R> work, Fold fold) {
        int count = rdd.getNumPartitions();
        if (count <= MAX_DIRECT) {
            return fold(Tasks.run(rdd, element -> Wire.of(work.apply(element))), fold);
        }
        int groupSize = (int) Math.ceil(Math.sqrt(count));
        int groups = (count + groupSize - 1) / groupSize;
        JavaRDD<Iterable<Tuple2<Integer, Wire<R>>>> grouped = rdd.mapToPair(element -> {
                    int index = TaskContext.getPartitionId();
                    return new Tuple2<>(index / groupSize, new Tuple2<>(index, Wire.of(work.apply(element))));
                })
                .groupByKey(groups)
                .values();
        return fold(
                Tasks.run(grouped, group -> {
                    Map<Integer, Wire<R>> inOrder = new TreeMap<>();
                    group.forEach(result -> inOrder.put(result._1(), result._2()));
                    return Wire.of(fold(inOrder.values(), fold));
                }),
                fold);
    }

    static <R extends Serializable> R fold(Collection<Wire<R>> results, Fold fold) {
        return fold.over(results.stream().map(Wire::read).toList());
    }
}
