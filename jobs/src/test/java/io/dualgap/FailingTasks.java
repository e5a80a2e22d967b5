package io.dualgap;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Supplier;
import org.apache.spark.TaskContext;
import org.apache.spark.api.plugin.DriverPlugin;
import org.apache.spark.api.plugin.ExecutorPlugin;
import org.apache.spark.api.plugin.SparkPlugin;
import org.apache.spark.util.TaskCompletionListener;

/** A Spark plugin that, when armed, fails the first attempt of every third task after it has done its work. */
public final class FailingTasks implements SparkPlugin {
    private static final AtomicBoolean ARMED = new AtomicBoolean();
    private static final AtomicInteger FAILURES = new AtomicInteger();

    public static <T> T during(Supplier<T> action) {
        FAILURES.set(0);
        ARMED.set(true);
        try {
            return action.get();
        } finally {
            ARMED.set(false);
            assertThat(FAILURES).hasValueGreaterThan(5);
        }
    }

    @Override
    public DriverPlugin driverPlugin() {
        return null;
    }

    @Override
    public ExecutorPlugin executorPlugin() {
        return new ExecutorPlugin() {
            @Override
            public void onTaskStart() {
                TaskContext task = TaskContext.get();
                if (ARMED.get() && task.attemptNumber() == 0 && task.taskAttemptId() % 3 == 0) {
                    task.addTaskCompletionListener((TaskCompletionListener) done -> {
                        throw new IllegalStateException("injected failure " + FAILURES.incrementAndGet());
                    });
                }
            }
        };
    }
}
