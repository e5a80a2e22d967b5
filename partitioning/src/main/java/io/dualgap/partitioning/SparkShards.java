package io.dualgap.partitioning;

import io.dualgap.methods.shard.Shards;
import java.util.ArrayList;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.apache.spark.TaskContext;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.storage.StorageLevel;
import scala.Tuple2;

/** Shards cached on executors, one a partition. A round is one Spark job. */
public final class SparkShards<S> implements Shards<S>, AutoCloseable {
    /** Up to this many shards answer the driver directly. More are first folded in groups on the executors. */
    private static final int MAX_DIRECT = 32;

    /** A message shorter than this rides with the task, which saves a broadcast. */
    private static final int MAX_INLINE = 8192;

    private final JavaSparkContext spark;
    private final JavaRDD<Parcel<S>> cached;

    private SparkShards(JavaRDD<Parcel<S>> cached) {
        this.spark = JavaSparkContext.fromSparkContext(cached.context());
        this.cached = cached;
    }

    /**
     * Builds the shards now and keeps them, on disk where memory runs short.
     *
     * @param shards exactly one element in each partition, the same whenever it is computed
     */
    public static <S> SparkShards<S> cache(JavaRDD<S> shards) {
        SparkShards<S> result = new SparkShards<>(shards.map(Parcel::new).persist(StorageLevel.MEMORY_AND_DISK()));
        try {
            Tasks.run(result.cached, shard -> true);
        } catch (Exception e) {
            result.close();
            throw e;
        }
        return result;
    }

    /** The numbers 0 to count − 1, each in its own partition: the seed of shards that are computed, not read. */
    public static JavaRDD<Integer> indices(JavaSparkContext spark, int count) {
        return spark.parallelize(
                new ArrayList<>(IntStream.range(0, count).boxed().toList()), count);
    }

    /** The shards as an RDD, for results that stay distributed. */
    public JavaRDD<S> rdd() {
        return cached.map(Parcel::content);
    }

    @Override
    public int count() {
        return cached.getNumPartitions();
    }

    @Override
    public double[] reduce(double[] message, Kernel<S> kernel, Fold fold) {
        if (message.length < MAX_INLINE) {
            return run(shard -> kernel.apply(shard.content(), message), fold);
        }
        try (Shared<double[]> shared = Shared.of(spark, message)) {
            return run(shard -> kernel.apply(shard.content(), shared.get()), fold);
        }
    }

    private double[] run(Tasks.Work<Parcel<S>, double[]> work, Fold fold) {
        if (count() <= MAX_DIRECT) {
            return fold.over(Tasks.run(cached, work));
        }
        int groupSize = (int) Math.ceil(Math.sqrt(count()));
        int groups = (count() + groupSize - 1) / groupSize;
        JavaRDD<Iterable<Tuple2<Integer, double[]>>> grouped = cached.mapToPair(shard -> {
                    int index = TaskContext.getPartitionId();
                    return new Tuple2<>(index / groupSize, new Tuple2<>(index, work.apply(shard)));
                })
                .groupByKey(groups)
                .values();
        return fold.over(Tasks.run(grouped, group -> {
            Map<Integer, double[]> inOrder = new TreeMap<>();
            group.forEach(result -> inOrder.put(result._1(), result._2()));
            return fold.over(new ArrayList<>(inOrder.values()));
        }));
    }

    @Override
    public void close() {
        cached.unpersist(false);
    }
}
