package io.dualgap.partitioning;

import io.dualgap.methods.linalg.Vectors;
import io.dualgap.methods.shard.Shards;
import java.util.ArrayList;
import java.util.List;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.api.java.function.Function;

/** Sums over an RDD that give the same bits whichever task finishes first. */
public final class Sums {
    private Sums() {}

    /** Sums the vector of each element, within each partition and then over partitions, in order. */
    public static <T> double[] inOrder(JavaRDD<T> elements, Function<T, double[]> vector, int length) {
        JavaRDD<double[]> partial = elements.mapPartitions(part -> {
            double[] sum = new double[length];
            while (part.hasNext()) {
                Vectors.addScaled(sum, 1, vector.call(part.next()));
            }
            return List.of(sum).iterator();
        });
        return partial.getNumPartitions() == 0 ? new double[length] : Rounds.fold(partial, sum -> sum, Shards.Fold.SUM);
    }

    /** Folds the vector of each element in the same order. There must be an element. */
    public static <T> double[] inOrder(JavaRDD<T> elements, Function<T, double[]> vector, Shards.Fold fold) {
        List<double[]> partial = elements.mapPartitions(part -> {
                    List<double[]> own = new ArrayList<>();
                    while (part.hasNext()) {
                        own.add(vector.call(part.next()));
                        own = new ArrayList<>(List.of(fold.over(own)));
                    }
                    return own.iterator();
                })
                .collect();
        return fold.over(partial);
    }
}
