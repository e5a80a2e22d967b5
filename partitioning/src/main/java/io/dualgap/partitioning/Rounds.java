package io.dualgap.partitioning;

import io.dualgap.methods.shard.Fold;
import java.io.Serializable;
import java.util.Arrays;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.spark.TaskContext;
import org.apache.spark.api.java.JavaRDD;
import scala.Tuple2;

/** Folds one result from each partition, in partition order. */
final class Rounds {
    /** Up to this many partitions answer the driver directly. More are first folded in groups on the executors. */
    private static final int MAX_DIRECT = 32;

    private Rounds() {}

    static <T, R extends Serializable> R fold(JavaRDD<T> rdd, Tasks.Work<T, R> work, Fold fold) {
        return fold(rdd, work, fold, rdd.getNumPartitions());
    }

    /** The driver takes at most {@code atOnce} results in one job, which changes no bit of the answer. */
    static <T, R extends Serializable> R fold(JavaRDD<T> rdd, Tasks.Work<T, R> work, Fold fold, int atOnce) {
        int count = rdd.getNumPartitions();
        if (count <= MAX_DIRECT) {
            return gather(rdd, element -> Wire.of(work.apply(element)), fold, atOnce);
        }
        int groupSize = (int) Math.ceil(Math.sqrt(count));
        int groups = (count + groupSize - 1) / groupSize;
        JavaRDD<Iterable<Tuple2<Integer, Wire<R>>>> grouped = rdd.mapToPair(element -> {
                    int index = TaskContext.getPartitionId();
                    return new Tuple2<>(index / groupSize, new Tuple2<>(index, Wire.of(work.apply(element))));
                })
                .groupByKey(groups)
                .values();
        return gather(
                grouped,
                group -> {
                    Map<Integer, Wire<R>> inOrder = new TreeMap<>();
                    group.forEach(result -> inOrder.put(result._1(), result._2()));
                    return Wire.of(fold(inOrder.values(), fold));
                },
                fold,
                atOnce);
    }

    private static <T, R extends Serializable> R gather(
            JavaRDD<T> rdd, Tasks.Work<T, Wire<R>> work, Fold fold, int atOnce) {
        int count = rdd.getNumPartitions();
        if (count <= atOnce) {
            return fold(Tasks.run(rdd, work), fold);
        }
        JavaRDD<Wire<R>> results = rdd.map(work::apply);
        List<R> total = List.of();
        for (int first = 0; first < count; first += atOnce) {
            int[] wave = IntStream.range(first, Math.min(count, first + atOnce)).toArray();
            Stream<R> arrived = Arrays.stream(results.collectPartitions(wave))
                    .map(only -> only.get(0).read());
            total = List.of(fold.over(Stream.concat(total.stream(), arrived).toList()));
        }
        return total.get(0);
    }

    static <R extends Serializable> R fold(Collection<Wire<R>> results, Fold fold) {
        return fold.over(results.stream().map(Wire::read).toList());
    }
}
