package io.dualgap.driver;

import io.dualgap.SolveSettings;
import io.dualgap.driver.MethodComparison.Finish;
import io.dualgap.methods.Budget;
import io.dualgap.methods.Iterate;
import io.dualgap.methods.Problem;
import io.dualgap.methods.Solution;
import io.dualgap.methods.catalogue.Tuning;
import io.dualgap.methods.shard.ShardedProblem;
import io.dualgap.methods.shard.Shards;
import io.dualgap.partitioning.SparkShards;
import io.dualgap.partitioning.checkpoint.SolveLog;
import java.io.Serializable;
import java.util.Map;
import org.apache.spark.api.java.JavaSparkContext;

/**
 * One problem over shards, solved by each of the methods that the settings name: in rounds, or for a sequential method
 * inside one task that holds all the shards.
 */
public record ShardedSolve<S, P extends Problem, R extends Serializable>(
        ShardedProblem<S, P> problem, Answer<? super P, R> answer) implements Serializable {
    private static final long ENTRIES_FOR_A_VARIABLE = 30;

    /** Reads the answer off the best iterate. */
    public interface Answer<P, R> extends Serializable {
        R at(P problem, Iterate best);
    }

    private record Solved<R>(Finish<R> finish, double[] point) implements Serializable {}

    /**
     * Whether, in local mode, sending vectors this long to tasks and back would cost more than the passes that they
     * share.
     */
    public static boolean isBetterAlone(JavaSparkContext spark, SolveSettings settings, long entries, int length) {
        return spark.isLocal()
                && settings.partitions().isEmpty()
                && settings.checkpoint().isEmpty()
                && entries < ENTRIES_FOR_A_VARIABLE * length;
    }

    /** {@code alone} runs every method inside one task, which pays where rounds would cost more than they share. */
    public MethodComparison.Won<R> compare(MethodComparison comparison, SparkShards<S> shards, boolean alone) {
        return comparison.compare((contender, log) -> {
            Budget budget = log.begin(comparison.job());
            String name = contender.method();
            return alone || JobMethods.choose(name, problem.profile()).isSequential()
                    ? solveInOneTask(shards, contender, budget, log)
                    : solve(shards, shards.count(), name, Tuning.of(contender), budget).finish;
        });
    }

    private Solved<R> solve(Shards<S> shards, int partitions, String name, Tuning tuning, Budget budget) {
        P posed = problem.pose(shards, budget);
        Solution solution =
                budget.solve(JobMethods.choose(name, problem.profile()).preconditioned(tuning), posed);
        Finish<R> finish = new Finish<>(answer.at(posed, solution.best()), solution, Map.of("partitions", partitions));
        return new Solved<>(finish, solution.best().point());
    }

    private Finish<R> solveInOneTask(SparkShards<S> shards, SolveSettings settings, Budget budget, SolveLog log) {
        String name = settings.method();
        Tuning tuning = Tuning.of(settings);
        Solved<R> solved =
                OneTask.solve(shards, budget, log, (whole, own) -> solve(whole, 1, name, tuning, own), Solved::point);
        return solved.finish;
    }
}
