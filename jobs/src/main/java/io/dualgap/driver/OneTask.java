package io.dualgap.driver;

import io.dualgap.InputException;
import io.dualgap.methods.Budget;
import io.dualgap.methods.Limits;
import io.dualgap.methods.TraceRow;
import io.dualgap.methods.shard.Shards;
import io.dualgap.partitioning.SparkShards;
import io.dualgap.partitioning.Tasks;
import io.dualgap.partitioning.checkpoint.SolveLog;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;

/** Runs a solve inside one task that holds all the shards, and logs the rounds that it would have needed. */
public final class OneTask {
    private OneTask() {}

    /** The solve, on shards in the task's memory. */
    public interface Solve<S, R> extends Serializable {
        R on(Shards<S> shards, Budget budget);
    }

    private record Outcome<R>(R result, List<TraceRow> trace, double passes) implements Serializable {}

    /**
     * Spends what is left of a budget that the log has begun. {@code point} is what a checkpoint keeps of the result.
     */
    public static <S, R extends Serializable> R solve(
            SparkShards<S> shards, Budget budget, SolveLog log, Solve<S, R> solve, Function<R, double[]> point) {
        Limits all = log.limits();
        Limits left =
                new Limits(all.tolerance(), all.maxRounds() - budget.meter().rounds(), all.seconds());
        List<double[]> saved = budget.savedPoint().stream().toList();
        Outcome<R> outcome = InputException.unwrapping(() -> Tasks.overEach(shards.gathered(), whole -> {
                    List<TraceRow> trace = new ArrayList<>();
                    Budget own = Budget.inTask(left, saved.stream().findFirst(), trace::add);
                    return new Outcome<>(
                            solve.on(whole, own), trace, own.meter().passes());
                })
                .get(0));
        log.adopt(outcome.trace, outcome.passes, point.apply(outcome.result));
        return outcome.result;
    }
}
