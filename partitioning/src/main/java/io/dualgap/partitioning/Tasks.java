package io.dualgap.partitioning;

import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import org.apache.spark.TaskContext;
import org.apache.spark.api.java.JavaRDD;
import scala.reflect.ClassTag;
import scala.runtime.AbstractFunction2;

/** Runs one Spark job over an RDD that has one element in each partition. */
final class Tasks {
    private Tasks() {}

    @FunctionalInterface
    interface Work<T, R> extends Serializable {
        R apply(T element);
    }

    /** Returns the results in partition order. */
    @SuppressWarnings("unchecked")
    static <T, R> List<R> run(JavaRDD<T> rdd, Work<T, R> work) {
        ClassTag<Object> anyObject = ClassTag.apply(Object.class);
        Object[] results = (Object[]) rdd.context().runJob(rdd.rdd(), new OnlyElement<>(work), anyObject);
        return (List<R>) Arrays.asList(results);
    }

    /**
     * A named class, because Spark reads the bytecode behind every Scala lambda that it is handed. With {@code map} and
     * {@code collect} that is most of a short round's cost.
     */
    private static final class OnlyElement<T>
            extends AbstractFunction2<TaskContext, scala.collection.Iterator<T>, Object> implements Serializable {
        private final Work<T, ?> work;

        OnlyElement(Work<T, ?> work) {
            this.work = work;
        }

        @Override
        public Object apply(TaskContext context, scala.collection.Iterator<T> elements) {
            T element = elements.next();
            // Reaching the end also releases the lock on a cached block.
            if (elements.hasNext()) {
                throw new IllegalStateException("partition " + context.partitionId() + " holds more than one shard");
            }
            return work.apply(element);
        }
    }
}
