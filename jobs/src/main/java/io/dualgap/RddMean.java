package io.dualgap;

import io.dualgap.methods.Internal;
import io.dualgap.methods.blocksum.Blocks;
import io.dualgap.methods.linalg.ValueAndGradient;
import io.dualgap.methods.linalg.Vectors;
import io.dualgap.methods.minimize.ConvexFunction;
import io.dualgap.methods.minimize.Minimizer;
import io.dualgap.methods.minimize.ShardedFunction;
import io.dualgap.methods.shard.Shards;
import io.dualgap.partitioning.SparkShards;
import io.dualgap.partitioning.Tasks;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;
import org.apache.spark.api.java.JavaRDD;

/**
 * The mean of one convex term for each element of an RDD, as a function for {@link Minimizer}. Each call is one Spark
 * job, summed in partition order. If the terms are smooth, {@code sgd}, {@code saga}, {@code admm} and {@code dca} also
 * apply, and work on each partition where it is. The elements stay cached until this is closed.
 */
public final class RddMean<T> implements ConvexFunction, ShardedFunction, AutoCloseable {
    private final SparkShards<Partition<T>> shards;
    private final Term<T> term;
    private final long count;

    /** One element's term. */
    @FunctionalInterface
    public interface Term<T> extends Serializable {
        /** Returns the term's value at x, and adds its gradient to {@code gradient}, which holds the other terms'. */
        double evaluate(T element, double[] x, double[] gradient);
    }

    private record Partition<T>(int index, List<T> elements) implements Serializable {}

    private record Terms<T>(int index, List<T> elements, int count, Term<T> term, double weight) implements Blocks {
        @Override
        public ValueAndGradient evaluate(int first, int end, double[] x) {
            double[] gradient = new double[x.length];
            double value = 0;
            for (T element : elements.subList(startOf(first), startOf(end))) {
                value += term.evaluate(element, x, gradient);
            }
            return new ValueAndGradient(weight * value, Vectors.times(weight, gradient));
        }

        private int startOf(int block) {
            return (int) ((long) elements.size() * block / count);
        }
    }

    private RddMean(SparkShards<Partition<T>> shards, Term<T> term) {
        this.shards = shards;
        this.term = term;
        this.count = shards.sum(part -> (long) part.elements.size());
    }

    /** The elements must be {@link Serializable}. */
    public static <T> RddMean<T> of(JavaRDD<T> elements, Term<T> term) {
        InputException.require(!elements.isEmpty(), "the RDD has no elements");
        return new RddMean<>(
                SparkShards.cache(Tasks.whole(elements, (index, all) -> new Partition<>(index, new ArrayList<>(all)))),
                term);
    }

    @Override
    public double evaluate(double[] x, double[] gradient) {
        ValueAndGradient mean = blocks(1).sum(x, (terms, point) -> terms.evaluate(0, 1, point));
        Vectors.addScaled(gradient, 1, mean.gradient());
        return mean.value();
    }

    @Internal
    @Override
    public Shards<Blocks> blocks(int most) {
        Term<T> own = term;
        double weight = 1.0 / (double) count;
        return shards.view(part ->
                new Terms<>(part.index, part.elements, Math.max(1, Math.min(most, part.elements.size())), own, weight));
    }

    @Override
    public void close() {
        shards.close();
    }
}
