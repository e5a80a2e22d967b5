package io.dualgap.partitioning;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.apache.spark.TaskContext;
import org.apache.spark.api.java.JavaRDD;
import scala.reflect.ClassTag;
import scala.runtime.AbstractFunction2;

/** Runs one Spark job with as little overhead as Spark allows. */
public final class Tasks {
    private Tasks() {}

    /** What a task does with an element. */
    @FunctionalInterface
    public interface Work<T, R> extends Serializable {
        R apply(T element);
    }

    /** Works on the one element of each partition, and returns the results in partition order. */
    static <T, R> List<R> run(JavaRDD<T> rdd, Work<T, R> work) {
        return overPartitions(rdd, elements -> {
            T element = elements.next();
            // Reaching the end also releases the lock on a cached block.
            if (elements.hasNext()) {
                throw new IllegalStateException(
                        "partition " + TaskContext.getPartitionId() + " holds more than one shard");
            }
            return work.apply(element);
        });
    }

    /** Works on every element, and returns the results in order. */
    public static <T, R> List<R> overEach(JavaRDD<T> rdd, Work<T, R> work) {
        List<KryoSafe<List<R>>> parts = overPartitions(rdd, elements -> {
            List<R> results = new ArrayList<>();
            while (elements.hasNext()) {
                results.add(work.apply(elements.next()));
            }
            return new KryoSafe<>(results);
        });
        return parts.stream().flatMap(part -> part.content().stream()).toList();
    }

    @SuppressWarnings("unchecked")
    static <T, R> List<R> overPartitions(JavaRDD<T> rdd, Work<scala.collection.Iterator<T>, R> work) {
        ClassTag<Object> anyObject = ClassTag.apply(Object.class);
        return (List<R>) Arrays.asList((Object[]) rdd.context().runJob(rdd.rdd(), new Job<>(work), anyObject));
    }

    /**
     * A named class, because Spark reads the bytecode behind every Scala lambda that it is handed. With {@code map} and
     * {@code collect} that is most of a short round's cost.
     */
    private static final class Job<T> extends AbstractFunction2<TaskContext, scala.collection.Iterator<T>, Object>
            implements Serializable {
        private final Work<scala.collection.Iterator<T>, ?> work;

        Job(Work<scala.collection.Iterator<T>, ?> work) {
            this.work = work;
        }

        @Override
        public Object apply(TaskContext context, scala.collection.Iterator<T> elements) {
            return work.apply(elements);
        }
    }
}
