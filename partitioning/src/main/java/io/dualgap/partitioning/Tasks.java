package io.dualgap.partitioning;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import org.apache.commons.lang3.exception.ExceptionUtils;
import org.apache.spark.TaskContext;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.api.java.function.Function;
import org.apache.spark.api.java.function.Function0;
import org.apache.spark.api.java.function.Function2;
import org.apache.spark.api.java.function.VoidFunction2;
import scala.collection.JavaConverters;
import scala.reflect.ClassTag;
import scala.runtime.AbstractFunction2;

/** Runs Spark jobs with as little overhead as Spark allows. */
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

    /** All the elements, in order. */
    public static <T> List<T> collect(JavaRDD<T> rdd) {
        return overEach(rdd, element -> element);
    }

    /** The elements in order, with one partition at a time on the driver. */
    public static <T> Iterator<T> inTurn(JavaRDD<T> rdd) {
        return rdd.getNumPartitions() == 1 ? collect(rdd).iterator() : rdd.toLocalIterator();
    }

    /** Works on each partition's elements, and returns the results in order. */
    @SuppressWarnings("unchecked")
    public static <T, R> List<R> overPartitions(JavaRDD<T> rdd, Function<Iterator<T>, R> work) {
        ClassTag<Object> anyObject = ClassTag.apply(Object.class);
        return (List<R>) Arrays.asList((Object[]) rdd.context().runJob(rdd.rdd(), new Job<>(work), anyObject));
    }

    /**
     * A named class, because Spark reads the bytecode behind every Scala lambda that it is handed. With {@code map} and
     * {@code collect} that is most of a short round's cost.
     */
    private static final class Job<T> extends AbstractFunction2<TaskContext, scala.collection.Iterator<T>, Object>
            implements Serializable {
        private final Function<Iterator<T>, ?> work;

        Job(Function<Iterator<T>, ?> work) {
            this.work = work;
        }

        @Override
        public Object apply(TaskContext context, scala.collection.Iterator<T> elements) {
            try {
                return work.call(JavaConverters.asJavaIterator(elements));
            } catch (Exception e) {
                return ExceptionUtils.rethrow(e);
            }
        }
    }

    /** Makes one element of each partition's number and all that it holds. */
    public static <T, R> JavaRDD<R> whole(JavaRDD<T> elements, Function2<Integer, List<T>, R> gather) {
        return elements.glom()
                .mapPartitionsWithIndex(
                        (index, only) ->
                                List.of(gather.call(index, only.next())).iterator(),
                        false);
    }

    /** Makes one element of each partition, by adding all that it holds to a new tally. */
    public static <T, R> JavaRDD<R> tallied(JavaRDD<T> elements, Function0<R> empty, VoidFunction2<R, T> add) {
        return elements.mapPartitions(part -> {
            R tally = empty.call();
            while (part.hasNext()) {
                add.call(tally, part.next());
            }
            return List.of(tally).iterator();
        });
    }
}
