package io.dualgap.partitioning;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.dualgap.methods.linalg.ExtendedVector;
import io.dualgap.methods.linalg.Vectors;
import io.dualgap.methods.shard.Fold;
import io.dualgap.methods.shard.Shards;
import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.concurrent.locks.LockSupport;
import java.util.stream.IntStream;
import org.apache.spark.SparkConf;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.api.java.function.Function;
import org.apache.spark.util.LongAccumulator;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class SparkShardsTest {
    private static JavaSparkContext spark;

    @BeforeAll
    static void start() {
        spark = new JavaSparkContext(new SparkConf()
                .setMaster("local[3]")
                .setAppName("test")
                .set("spark.ui.enabled", "false")
                .set("spark.driver.maxResultSize", "4m")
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
            Shards.Kernel<Integer, double[], double[]> kernel = (shard, sent) -> Vectors.times(shard, sent);

            assertThat(shards.sum(message, kernel)).isEqualTo(Vectors.times(count * (count - 1) / 2.0, message));
            assertThat(shards.reduce(message, kernel, Fold.MAX)).isEqualTo(Vectors.times(count - 1, message));
        }
    }

    @ParameterizedTest
    @ValueSource(ints = {11, 50})
    void vectorsThatTogetherPassTheResultLimitAreSummedToTheSameBits(int count) {
        int length = 100_000;
        try (SparkShards<Integer> shards = SparkShards.cache(SparkShards.indices(spark, count))) {
            Shards.Kernel<Integer, Integer, double[]> kernel =
                    (shard, size) -> new SplittableRandom(shard).doubles(size).toArray();

            assertThatThrownBy(() -> shards.sum(length, kernel)).hasMessageContaining("maxResultSize");
            assertThat(shards.sumLong(length, length, kernel)).hasSize(length).startsWith(shards.sum(1000, kernel));
        }
    }

    private record Scaling(double factor, double[] vector) implements Serializable {}

    private record Totals(int shards, long indices, double factors, double[] vector, List<ExtendedVector> exact)
            implements Serializable {}

    @ParameterizedTest
    @CsvSource({"3, 5", "3, 20000", "50, 5"})
    void recordsAreSummedFieldByField(int count, int length) {
        double[] vector = IntStream.range(0, length).asDoubleStream().toArray();
        try (SparkShards<Integer> shards = SparkShards.cache(SparkShards.indices(spark, count))) {
            Totals totals = shards.sum(
                    new Scaling(2, vector),
                    (shard, sent) ->
                            new Totals(1, shard, sent.factor, sent.vector, List.of(ExtendedVector.of(new double[] {
                                shard == 0 ? 0x1p70 : 1
                            }))));

            assertThat(totals.shards).isEqualTo(count);
            assertThat(totals.indices).isEqualTo(count * (count - 1L) / 2);
            assertThat(totals.factors).isEqualTo(2.0 * count);
            assertThat(totals.vector).isEqualTo(Vectors.times(count, vector));
            assertThat(totals.exact.get(0).pairs()).containsExactly(0x1p70, count - 1);
        }
    }

    @Test
    void recordsAreFoldedOverAnRddWithEmptyPartitions() {
        JavaRDD<Integer> numbers = spark.parallelize(Arrays.asList(1, 2, 3), 5);
        Function<Integer, Scaling> term = n -> new Scaling(n, new double[] {-n});

        assertThat(Sums.inOrder(numbers, term, new Scaling(0, new double[1])))
                .usingRecursiveComparison()
                .isEqualTo(new Scaling(6, new double[] {-6}));
        assertThat(Sums.inOrder(numbers, term, Fold.MAX))
                .usingRecursiveComparison()
                .isEqualTo(new Scaling(3, new double[] {-1}));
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

    @Test
    void aMostlyEmptyVectorTravelsShortAndComesBackBitForBit() {
        double[] vector = Vectors.of(10_001, j -> j % 97 == 0 ? j : 0);
        vector[1] = -0.0;
        vector[10_000] = Double.NaN;

        Wire<double[]> wire = Wire.of(vector);

        assertThat(wire.bytes()).isLessThan(3000);
        assertThat(Wire.pack(wire.read())).isEqualTo(Wire.pack(vector));
    }
}
