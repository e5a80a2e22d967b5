package io.dualgap.partitioning;

import static org.assertj.core.api.Assertions.assertThat;

import io.dualgap.methods.linalg.Vectors;
import io.dualgap.methods.shard.Shards;
import java.util.Arrays;
import java.util.concurrent.locks.LockSupport;
import java.util.stream.IntStream;
import org.apache.spark.SparkConf;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.util.LongAccumulator;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SparkShardsTest {
    private static JavaSparkContext spark;

    @BeforeAll
    static void start() {
        spark = new JavaSparkContext(new SparkConf()
                .setMaster("local[3]")
                .setAppName("test")
                .set("spark.ui.enabled", "false")
                .set("spark.serializer", "org.apache.spark.serializer.KryoSerializer"));
    }

    @AfterAll
    static void stop() {
        spark.stop();
    }

    @Test
    void sumsInShardOrderWhicheverFinishesFirst() {
        // Only in the order (1 + 1e16) − 1e16 is the 1 lost.
        try (SparkShards<Double> shards = SparkShards.cache(spark.parallelize(Arrays.asList(1.0, 1e16, -1e16), 3))) {
            double[] sum = shards.sum(new double[0], (shard, message) -> {
                LockSupport.parkNanos(shard == 1 ? 300_000_000 : 0);
                return new double[] {shard};
            });

            assertThat(sum).containsExactly(0);
        }
    }

    @ParameterizedTest
    @CsvSource({"3, 5", "3, 20000", "50, 5"})
    void shortAndLongMessagesReachFewAndManyShards(int count, int length) {
        double[] message = IntStream.range(0, length).asDoubleStream().toArray();
        try (SparkShards<Integer> shards = SparkShards.cache(SparkShards.indices(spark, count))) {
            Shards.Kernel<Integer> kernel = (shard, sent) -> Vectors.times(shard, sent);

            assertThat(shards.sum(message, kernel)).isEqualTo(Vectors.times(count * (count - 1) / 2.0, message));
            assertThat(shards.reduce(message, kernel, Shards.Fold.MAX)).isEqualTo(Vectors.times(count - 1, message));
        }
    }

    @Test
    void shardsAreBuiltOnceAndFreedOnClose() {
        LongAccumulator built = spark.sc().longAccumulator();
        SparkShards<Integer> shards =
                SparkShards.cache(SparkShards.indices(spark, 4).map(index -> {
                    built.add(1);
                    return index;
                }));
        for (int round = 0; round < 3; round++) {
            shards.sum(new double[1], (shard, message) -> message.clone());
        }
        shards.close();

        assertThat(built.value()).isEqualTo(4);
        assertThat(spark.getPersistentRDDs()).isEmpty();
    }
}
