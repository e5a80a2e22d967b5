package io.dualgap.partitioning;

import java.io.Serializable;
import org.apache.spark.Partitioner;
import org.apache.spark.api.java.JavaPairRDD;
import org.apache.spark.api.java.JavaRDD;
import scala.Tuple2;

/** A shuffle whose output order does not depend on timing. Keys are pairs of non-negative ints, packed in a long. */
public final class SortedShuffle {
    private SortedShuffle() {}

    /** Chooses a key's partition. */
    @FunctionalInterface
    public interface Placement extends Serializable {
        int partition(int major, int minor);
    }

    public static long key(int major, int minor) {
        return ((long) major << Integer.SIZE) | minor;
    }

    public static int major(long key) {
        return (int) (key >>> Integer.SIZE);
    }

    public static int minor(long key) {
        return (int) key;
    }

    /** Each partition holds its keys in order of major, then minor. */
    public static <V> JavaPairRDD<Long, V> of(JavaPairRDD<Long, V> keyed, int partitions, Placement placement) {
        return keyed.repartitionAndSortWithinPartitions(new ByPlacement(partitions, placement));
    }

    /**
     * The same elements in the same places, computed once: each later use reads a fresh copy from the shuffle's files.
     */
    public static <V> JavaRDD<V> inPlace(JavaRDD<V> elements) {
        int count = Math.max(1, elements.getNumPartitions());
        return of(elements.zipWithUniqueId().mapToPair(Tuple2::swap), count, (major, minor) ->
                        (int) (key(major, minor) % count))
                .values();
    }

    private static final class ByPlacement extends Partitioner {
        private final int partitions;
        private final Placement placement;

        ByPlacement(int partitions, Placement placement) {
            this.partitions = partitions;
            this.placement = placement;
        }

        @Override
        public int numPartitions() {
            return partitions;
        }

        @Override
        public int getPartition(Object key) {
            return placement.partition(major((Long) key), minor((Long) key));
        }
    }
}
