package io.dualgap.partitioning;

import static org.assertj.core.api.Assertions.assertThat;

import io.dualgap.methods.shard.ShardStates;
import java.util.Optional;
import java.util.Set;
import org.apache.spark.SparkConf;
import org.apache.spark.SparkEnv;
import org.apache.spark.api.java.JavaSparkContext;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

class SparkStatesTest {
    private static final Set<String> FAILED = java.util.concurrent.ConcurrentHashMap.newKeySet();

    private JavaSparkContext spark;

    @BeforeEach
    void start() {
        spark = new JavaSparkContext(
                new SparkConf().setMaster("local[2,2]").setAppName("test").set("spark.ui.enabled", "false"));
    }

    @AfterEach
    void stop() {
        spark.stop();
    }

    private static ShardStates.Next<Double, double[]> accumulate(int shard, Optional<Double> state, double[] message) {
        double next = state.orElse(0.0) + (shard + 1) * message[0];
        return new ShardStates.Next<>(next, new double[] {next});
    }

    @Test
    void retriedTasksAndLostBlocksLeaveTheStateIntact() {
        try (SparkShards<Integer> shards = SparkShards.cache(SparkShards.indices(spark, 2));
                ShardStates<Integer, Double> states = shards.states()) {
            for (int round = 1; round <= 30; round++) {
                double[] sum = states.advance(new double[] {round}, (shard, state, message) -> {
                    if (message[0] % 4 == 0 && FAILED.add(shard + " " + message[0])) {
                        throw new IllegalStateException("injected");
                    }
                    return accumulate(shard, state, message);
                });
                assertThat(sum).containsExactly(3.0 * round * (round + 1) / 2);
                if (round % 5 == 0) {
                    spark.getPersistentRDDs().values().stream()
                            .filter(rdd -> !rdd.isCheckpointed())
                            .forEach(rdd -> rdd.unpersist(true));
                }
            }
        }
        assertThat(FAILED).hasSize(14);
    }

    @Test
    @Tag("slow")
    void twoThousandRoundsGrowNoLineageBlocksOrBroadcasts() throws InterruptedException {
        try (SparkShards<Integer> shards = SparkShards.cache(SparkShards.indices(spark, 1));
                ShardStates<Integer, Double> states = shards.states()) {
            for (int round = 1; round <= 2000; round++) {
                assertThat(states.advance(new double[] {1}, SparkStatesTest::accumulate))
                        .containsExactly(round);
                if (round % 101 == 0) {
                    assertThat(spark.getPersistentRDDs().values())
                            .hasSizeLessThanOrEqualTo(3)
                            .allSatisfy(rdd -> assertThat(
                                            rdd.toDebugString().lines().count())
                                    .isLessThan(100));
                }
            }
            // Spark frees the broadcasts of its own tasks once they are garbage.
            for (int wait = 0; wait < 300 && broadcastBlocks() > 100; wait++) {
                System.gc();
                Thread.sleep(100);
            }
            assertThat(broadcastBlocks()).isLessThanOrEqualTo(100);
        }
        assertThat(spark.getPersistentRDDs()).isEmpty();
    }

    private static int broadcastBlocks() {
        return SparkEnv.get()
                .blockManager()
                .getMatchingBlockIds(id -> id.isBroadcast())
                .size();
    }
}
