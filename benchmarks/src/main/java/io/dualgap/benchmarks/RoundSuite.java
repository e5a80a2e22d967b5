package io.dualgap.benchmarks;

import io.dualgap.methods.linalg.Statistics;
import io.dualgap.partitioning.SparkShards;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.SplittableRandom;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.sql.SparkSession;

/** What a round costs when the shards do nothing, by the number of shards and the length of the vectors. */
final class RoundSuite {
    private static final int REPEATS = 15;

    private RoundSuite() {}

    static void emptyRounds(String master) {
        SparkSession spark = Bench.spark(master);
        Bench.header("Shards on " + master, "1e2 doubles, ms", "1e5", "1e6");
        for (int count : new int[] {2, 16}) {
            try (SparkShards<Integer> shards = SparkShards.cache(
                    SparkShards.indices(JavaSparkContext.fromSparkContext(spark.sparkContext()), count))) {
                median(shards, 1, 20 * REPEATS / count);
                Bench.row(
                        count,
                        median(shards, 100, REPEATS),
                        median(shards, 100_000, REPEATS),
                        median(shards, 1_000_000, REPEATS / 3));
            }
        }
        spark.stop();
    }

    /** One estimate in local mode, and on the two one-core workers of {@code scripts/cluster}. */
    static void workersBesideLocalMode() throws IOException, InterruptedException {
        List<Object> job =
                List.of(EstimateSuite.arguments(EstimateSuite.network(4000, ""), "2g"), "--format none --partitions 2");
        Bench.Timed local = Bench.dualgap(job);
        Path cluster = Bench.HOME.resolve("scripts/cluster");
        Bench.execute(cluster, "start");
        try {
            String master = Files.readString(Bench.WORK.resolve("stdout")).strip();
            Bench.Timed workers = Bench.dualgap(job, "--conf spark.executor.memory=2g --master", master);
            Bench.header("Master", "Rounds", "Load, s", "Solve, s", "Whole, s", "Ratio");
            for (Bench.Timed run : List.of(local, workers)) {
                Bench.row(
                        run.equals(local) ? "local" : "two workers",
                        run.report().get("rounds"),
                        run.figure("/seconds/load"),
                        run.figure("/seconds/solve"),
                        run.seconds(),
                        run.seconds() / local.seconds());
            }
        } finally {
            Bench.execute(cluster, "stop");
        }
    }

    private static double median(SparkShards<Integer> shards, int length, int repeats) {
        double[] message = new SplittableRandom(1).doubles(length).toArray();
        double[] milliseconds = new double[repeats];
        for (int k = 0; k < repeats; k++) {
            long start = System.nanoTime();
            shards.sum(message, (shard, sent) -> sent.clone());
            milliseconds[k] = (System.nanoTime() - start) * 1e-6;
        }
        return Statistics.median(milliseconds);
    }
}
