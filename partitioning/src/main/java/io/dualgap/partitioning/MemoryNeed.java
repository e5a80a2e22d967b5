package io.dualgap.partitioning;

import io.dualgap.InputException;
import java.util.Locale;
import org.apache.spark.SparkConf;
import org.apache.spark.api.java.JavaSparkContext;

/**
 * What a job expects to hold, checked against the heaps before any work. On a cluster, shards that exceed the cache
 * spill to disk and executors may come and go, so only what one executor holds at once is checked there.
 *
 * @param shardBytes all the shards together
 * @param taskBytes a running task's vectors
 * @param driverBytes the driver's vectors
 */
public record MemoryNeed(double shardBytes, int shards, double taskBytes, double driverBytes) {
    private static final double SPARK_ITSELF = 150e6;

    /** What Spark sets aside before it takes its share for the cache. */
    private static final double RESERVED = 300 * 0x1p20;

    /** A collector needs room to work in. */
    private static final double USABLE = 0.8;

    /** Refuses work that cannot fit, and names the setting to change. */
    public void check(JavaSparkContext spark, String what) {
        double heap = (double) Runtime.getRuntime().maxMemory();
        if (spark.isLocal()) {
            double tasks = Math.min(shards, spark.defaultParallelism());
            require(shardBytes + tasks * taskBytes + driverBytes, heap, what, "the driver", "--driver-memory ");
            return;
        }
        require(driverBytes, heap, what, "the driver", "--driver-memory ");
        SparkConf conf = spark.getConf();
        double tasks = Math.min(shards, conf.getInt("spark.executor.cores", 1));
        require(
                tasks * (shardBytes / shards + taskBytes),
                executorHeap(conf),
                what,
                "each executor",
                "--partitions, or set --conf spark.executor.memory=");
    }

    /** Whether the heaps that there are now would hold every shard, with none spilled to disk. */
    public boolean staysInMemory(JavaSparkContext spark) {
        SparkConf conf = spark.getConf();
        double cached = conf.getDouble("spark.memory.fraction", 0.6);
        if (spark.isLocal()) {
            double heap = (double) Runtime.getRuntime().maxMemory();
            double rest = Math.min(shards, spark.defaultParallelism()) * taskBytes + driverBytes + SPARK_ITSELF;
            return shardBytes <= Math.min(cached * (heap - RESERVED), USABLE * heap - rest);
        }
        int executors = Math.max(1, spark.sc().getExecutorMemoryStatus().size() - 1);
        return shardBytes <= Math.min(executors, shards) * cached * (USABLE * executorHeap(conf) - RESERVED);
    }

    private static double executorHeap(SparkConf conf) {
        return conf.getSizeAsMb("spark.executor.memory", "1g") * 0x1p20;
    }

    private static void require(double bytes, double heap, String what, String where, String setting) {
        double needed = (bytes + SPARK_ITSELF) / USABLE;
        InputException.require(
                needed <= heap,
                String.format(
                        Locale.ROOT,
                        "%s need about %.1f GB in %s, which has %.1f GB; raise %s%.0fg",
                        what,
                        needed / 0x1p30,
                        where,
                        heap / 0x1p30,
                        setting,
                        Math.ceil(1.15 * needed / 0x1p30)));
    }
}
