package io.dualgap.methods.shard;

import io.dualgap.methods.linalg.DoubleDouble;
import io.dualgap.methods.linalg.Vectors;
import java.io.Serializable;
import java.util.List;

/**
 * Data cut into shards that stay where they are. The same solver code runs over shards on executors and over one in
 * memory.
 *
 * @param <S> a shard, which kernels must not change
 */
public interface Shards<S> extends AutoCloseable {
    int count();

    /** One round: runs the kernel on every shard and folds the results in shard order, whatever the timing. */
    double[] reduce(double[] message, Kernel<S> kernel, Fold fold);

    /** One round, whose results are summed. */
    default double[] sum(double[] message, Kernel<S> kernel) {
        return reduce(message, kernel, Fold.SUM);
    }

    /** Keeps a state beside each shard from round to round. */
    <T extends Serializable> ShardStates<S, T> states();

    /** The same shards seen through a function, which may be applied anew in each round. */
    <R> Shards<R> view(View<S, R> view);

    /** These shards computed once and kept, until the result is closed. */
    default Shards<S> cached() {
        return this;
    }

    @Override
    default void close() {}

    /** A function of a shard. */
    @FunctionalInterface
    interface View<S, R> extends Serializable {
        R of(S shard);
    }

    /** A shard's work in a round. It must not change the shard or the message. */
    @FunctionalInterface
    interface Kernel<S> extends Serializable {
        double[] apply(S shard, double[] message);
    }

    /** How the shards' vectors combine. */
    enum Fold {
        SUM,
        MAX,
        /** A sum of vectors that start with a count, and then hold that many halves of extended numbers. */
        EXTENDED,

        /** One after another, for results of any length. */
        JOIN;

        /** Folds the vectors, in order, into the first. */
        public double[] over(List<double[]> vectors) {
            if (this == JOIN) {
                return Vectors.concat(vectors.toArray(double[][]::new));
            }
            double[] total = vectors.get(0);
            for (double[] vector : vectors.subList(1, vectors.size())) {
                int plain = this == EXTENDED ? 1 + (int) total[0] : 0;
                for (int i = 1; i < plain; i += 2) {
                    DoubleDouble sum =
                            new DoubleDouble(total[i], total[i + 1]).plus(new DoubleDouble(vector[i], vector[i + 1]));
                    total[i] = sum.high();
                    total[i + 1] = sum.low();
                }
                for (int i = plain; i < total.length; i++) {
                    total[i] = this == MAX ? Math.max(total[i], vector[i]) : total[i] + vector[i];
                }
            }
            return total;
        }
    }
}
