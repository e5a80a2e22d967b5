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
                conf.getSizeAsMb("spark.executor.memory", "1g") * 0x1p20,
                what,
                "each executor",
                "--partitions, or set --conf spark.executor.memory=");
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
