package io.dualgap;

import java.util.HashSet;
import java.util.Properties;
import java.util.Set;
import java.util.concurrent.atomic.AtomicLong;
import org.apache.spark.Dependency;
import org.apache.spark.MapOutputTrackerMaster;
import org.apache.spark.ShuffleDependency;
import org.apache.spark.SparkConf;
import org.apache.spark.SparkContext;
import org.apache.spark.TaskContext;
import org.apache.spark.TaskContext$;
import org.apache.spark.TaskContextImpl;
import org.apache.spark.executor.TaskMetrics;
import org.apache.spark.memory.TaskMemoryManager;
import org.apache.spark.rdd.RDD;
import scala.Function2;
import scala.Option;
import scala.collection.Iterator;
import scala.collection.JavaConverters;
import scala.collection.Seq;
import scala.collection.immutable.Map$;
import scala.reflect.ClassTag;
import scala.runtime.BoxedUnit;

/** Spark with two short cuts: closures are not searched, and {@link DirectRounds} may pass the scheduler by. */
final class TestContext extends SparkContext {
    /** Far above the scheduler's own numbers. */
    private final AtomicLong taskIds = new AtomicLong(1L << 40);

    TestContext(SparkConf settings) {
        super(settings);
    }

    /**
     * Spark searches the bytecode around each closure for Scala's non-local returns and its shell's variables, and Java
     * has neither. The scheduler still serialises each task, so one that cannot travel still fails.
     */
    @Override
    public <F> F clean(F closure, boolean checkSerializable) {
        return closure;
    }

    @Override
    public <T, U> void runJob(
            RDD<T> rdd,
            Function2<TaskContext, Iterator<T>, U> work,
            Seq<Object> partitions,
            Function2<Object, U, BoxedUnit> results,
            ClassTag<U> type) {
        if (DirectRounds.takesThisJob() && isReady(rdd, new HashSet<>())) {
            for (int index = 0; index < partitions.size(); index++) {
                results.apply(index, runTask(rdd, (Integer) partitions.apply(index), work));
            }
            rdd.doCheckpoint();
        } else {
            super.runJob(rdd, work, partitions, results, type);
        }
    }

    /** Whether every shuffle that it reads has been written. */
    private boolean isReady(RDD<?> rdd, Set<Integer> seen) {
        for (Dependency<?> parent : JavaConverters.seqAsJavaList(rdd.dependencies())) {
            boolean ready = parent instanceof ShuffleDependency<?, ?, ?> shuffle
                    ? ((MapOutputTrackerMaster) env().mapOutputTracker()).getNumAvailableOutputs(shuffle.shuffleId())
                            == shuffle.rdd().getNumPartitions()
                    : !seen.add(parent.rdd().id()) || isReady(parent.rdd(), seen);
            if (!ready) {
                return false;
            }
        }
        return true;
    }

    private <T, U> U runTask(RDD<T> rdd, int partition, Function2<TaskContext, Iterator<T>, U> work) {
        long id = taskIds.incrementAndGet();
        TaskMemoryManager memory = new TaskMemoryManager(env().memoryManager(), id);
        TaskContextImpl task = new TaskContextImpl(
                0,
                0,
                partition,
                id,
                0,
                rdd.getNumPartitions(),
                memory,
                new Properties(),
                env().metricsSystem(),
                new TaskMetrics(),
                1,
                Map$.MODULE$.empty());
        env().blockManager().registerTask(id);
        TaskContext$.MODULE$.setTaskContext(task);
        try {
            return work.apply(task, rdd.iterator(rdd.partitions()[partition], task));
        } finally {
            task.markTaskCompleted(Option.empty());
            env().blockManager().releaseAllLocksForTask(id);
            memory.cleanUpAllAllocatedMemory();
            TaskContext$.MODULE$.unset();
        }
    }
}
