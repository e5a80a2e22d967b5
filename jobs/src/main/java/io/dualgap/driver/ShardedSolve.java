package io.dualgap.driver;

import io.dualgap.SolveSettings;
import io.dualgap.methods.Budget;
import io.dualgap.methods.Certificate;
import io.dualgap.methods.Iterate;
import io.dualgap.methods.Limits;
import io.dualgap.methods.Meter;
import io.dualgap.methods.Problem;
import io.dualgap.methods.Solution;
import io.dualgap.methods.Status;
import io.dualgap.methods.TraceRow;
import io.dualgap.methods.catalogue.Catalogue;
import io.dualgap.methods.catalogue.Listing;
import io.dualgap.methods.catalogue.Methods;
import io.dualgap.methods.catalogue.Tuning;
import io.dualgap.methods.shard.Shards;
import io.dualgap.partitioning.SparkShards;
import io.dualgap.partitioning.Tasks;
import io.dualgap.partitioning.checkpoint.SolveLog;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/**
 * One problem over shards, solved by each of the methods that the settings name: in rounds, or for a sequential method
 * inside one task that holds all the shards.
 */
public record ShardedSolve<S>(SparkShards<S> shards, MethodComparison contest) {
    /** Poses the problem, and reads the answer off its best iterate. */
    public interface Posing<S, P extends Problem, R extends Serializable> extends Serializable {
        P pose(Shards<S> shards, Optional<double[]> saved, Meter meter);

        R answer(P problem, Iterate best);

        default Listing method(String name) {
            return Catalogue.named(name).orElseThrow();
        }

        default boolean inOneTask(Listing method) {
            return method.needsOneTask();
        }
    }

    private record Finished<R extends Serializable>(
            R answer, double[] point, Status status, String message, Certificate certificate) implements Serializable {}

    private record FromTask<R extends Serializable>(Finished<R> finished, List<TraceRow> trace, double passes)
            implements Serializable {}

    /** {@code contenders} has settings that name one method each. */
    public <P extends Problem, R extends Serializable> MethodComparison.Won<R> run(
            List<SolveSettings> contenders, Posing<S, P, R> posing) {
        return contest.among(contenders, (settings, ledger) -> {
            Listing method = posing.method(settings.method());
            Budget budget = ledger.begin(contest.job());
            boolean alone = posing.inOneTask(method);
            Finished<R> end = alone
                    ? inOneTask(settings, posing, budget, ledger)
                    : solve(shards, posing, method, Methods.tuning(settings), budget);
            return new MethodComparison.Finish<>(
                    end.answer,
                    end.status,
                    end.message,
                    end.certificate,
                    Map.of("partitions", alone ? 1 : shards.count()));
        });
    }

    private static <S, P extends Problem, R extends Serializable> Finished<R> solve(
            Shards<S> shards, Posing<S, P, R> posing, Listing method, Tuning tuning, Budget budget) {
        P problem = posing.pose(shards, budget.savedPoint(), budget.meter());
        Solution solution = budget.solve(method.preconditioned(tuning), problem);
        return new Finished<>(
                posing.answer(problem, solution.best()),
                solution.best().point(),
                solution.status(),
                solution.message(),
                solution.best().certificate());
    }

    private <P extends Problem, R extends Serializable> Finished<R> inOneTask(
            SolveSettings settings, Posing<S, P, R> posing, Budget budget, SolveLog ledger) {
        String name = settings.method();
        Tuning tuning = Methods.tuning(settings);
        Limits all = settings.limits();
        Limits left =
                new Limits(all.tolerance(), all.maxRounds() - budget.meter().rounds(), all.seconds());
        double[] saved = budget.savedPoint().orElse(null);
        FromTask<R> result = Tasks.overEach(shards.gathered(), whole -> {
                    List<TraceRow> trace = new ArrayList<>();
                    Budget own = Budget.inTask(left, Optional.ofNullable(saved), trace::add);
                    return new FromTask<>(
                            solve(whole, posing, posing.method(name), tuning, own),
                            trace,
                            own.meter().passes());
                })
                .get(0);
        ledger.adopt(result.trace, result.passes, result.finished.point);
        return result.finished;
    }
}
