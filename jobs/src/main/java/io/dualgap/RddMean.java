package io.dualgap;

import io.dualgap.methods.linalg.Vectors;
import io.dualgap.methods.minimize.ConvexFunction;
import io.dualgap.partitioning.SparkShards;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;
import org.apache.spark.api.java.JavaRDD;

/**
 * The mean of one convex term for each element of an RDD, as a function for {@link Minimizer}. Each call is one Spark
 * job, summed in partition order. The elements stay cached until this is closed.
 */
public final class RddMean<T> implements ConvexFunction, AutoCloseable {
    private final SparkShards<List<T>> shards;
    private final Term<T> term;

    /** One element's term. */
    @FunctionalInterface
    public interface Term<T> extends Serializable {
        /** Returns the term's value at x, and adds its gradient to {@code gradient}, which holds the other terms'. */
        double evaluate(T element, double[] x, double[] gradient);
    }

    private record Sums(long count, double value, double[] gradient) implements Serializable {}

    private RddMean(SparkShards<List<T>> shards, Term<T> term) {
        this.shards = shards;
        this.term = term;
    }

    /** The elements must be {@link Serializable}. */
    public static <T> RddMean<T> of(JavaRDD<T> elements, Term<T> term) {
        InputException.require(!elements.isEmpty(), "the RDD has no elements");
        return new RddMean<>(SparkShards.cache(elements.glom().<List<T>>map(ArrayList::new)), term);
    }

    @Override
    public double evaluate(double[] x, double[] gradient) {
        Term<T> own = term;
        Sums sums = shards.sum(x, (elements, point) -> {
            double[] slope = new double[point.length];
            double value = 0;
            for (T element : elements) {
                value += own.evaluate(element, point, slope);
            }
            return new Sums(elements.size(), value, slope);
        });
        Vectors.addScaled(gradient, 1.0 / sums.count, sums.gradient);
        return sums.value / sums.count;
    }

    @Override
    public void close() {
        shards.close();
    }
}
