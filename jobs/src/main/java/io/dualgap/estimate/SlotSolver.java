package io.dualgap.estimate;

import io.dualgap.methods.Certificate;
import io.dualgap.methods.Meter;
import io.dualgap.methods.Method;
import io.dualgap.methods.SgdSettings;
import io.dualgap.methods.Solution;
import io.dualgap.methods.Status;
import io.dualgap.methods.finitesum.FiniteSum;
import io.dualgap.methods.linalg.Vectors;
import io.dualgap.methods.shard.Shards;
import io.dualgap.network.SlotLoads;
import io.dualgap.network.Topology;
import io.dualgap.partitioning.Shared;
import io.dualgap.solving.Budget;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Locale;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Estimates one slot at a time, on shards anywhere.
 *
 * @param softensConflicts whether readings that prove to conflict are fitted again as noisy ones
 */
record SlotSolver(Formulation formulation, Choice method, boolean softensConflicts, Shared<Topology> topology)
        implements Serializable {

    /** Softer than this, a fit gains no accuracy that a counter has and takes far more passes. */
    static final double LEAST_NOISE = 1e-3;

    /** A method, with what the randomised ones need. */
    record Choice(DualMethod name, long seed, SgdSettings sgd) implements Serializable {}

    /** Starts from a checkpoint's prices, or else from those of the previous slot if it converged. */
    SlotFit solve(Shards<PairShard> shards, SlotLoads slot, @Nullable SlotFit previous, Budget budget) {
        Meter meter = budget.meter();
        double[] readings = slot.rows();
        PairModel pairs =
                formulation.pairModel(new PriorBuilder(shards, topology.get().shape(), readings, meter));
        if (formulation.model() == Model.GRAVITY) {
            return prior(shards, slot, pairs, budget);
        }
        List<String> warnings = new ArrayList<>();
        SlotProblem problem = formulation.problem(shards, pairs, readings, meter);
        double[] cold = new double[problem.rows().length];
        double[] start = budget.savedPoint()
                .orElse(
                        previous != null && previous.outcome().status() == Status.CONVERGED
                                ? startFrom(previous, problem)
                                : cold);
        Attempt attempt = attempt(shards, problem, start, budget);
        if (!Arrays.equals(start, cold) && attempt.endedIn(Status.STALLED, Status.DIVERGED)) {
            attempt = attempt(shards, problem, cold, budget);
        }
        if (softensConflicts
                && problem.isExact()
                && attempt.endedIn(Status.INFEASIBLE, Status.STALLED, Status.DIVERGED)) {
            double noise = Math.max(
                    LEAST_NOISE,
                    Math.min(1, attempt.solution().best().certificate().relativeResidual()));
            warnings.add(attempt.solution().reason() + String.format(Locale.ROOT, "; fitted with --noise %.2g", noise));
            problem = formulation.withNoise(noise).problem(shards, pairs, readings, meter);
            attempt = attempt(shards, problem, cold, budget);
        }
        return audited(shards, slot, problem, attempt, warnings);
    }

    private record Attempt(LinkLoadDual dual, Solution solution) {
        boolean endedIn(Status... statuses) {
            return List.of(statuses).contains(solution.status());
        }
    }

    private Attempt attempt(Shards<PairShard> shards, SlotProblem problem, double[] start, Budget budget) {
        LinkLoadDual dual = new LinkLoadDual(shards, problem, topology, start, budget.meter());
        if (!method.name().needsFiniteSum()) {
            return new Attempt(dual, budget.solve(method.name().onDual(), dual));
        }
        try (PairSum pairs = new PairSum(shards, problem, dual)) {
            Method<FiniteSum> local = method.name().onFiniteSum(method.seed(), method.sgd());
            return new Attempt(dual, budget.solve(local, pairs.sum()));
        }
    }

    private static double[] startFrom(SlotFit previous, SlotProblem problem) {
        double[][] prices = previous.answer().prices();
        return Arrays.stream(Vectors.select(prices[prices.length - 1], problem.rows()))
                .map(price -> Double.isFinite(price) ? price : 0)
                .toArray();
    }

    /** The fitted loads and the objective are computed from the demands as they will be written. */
    private SlotFit audited(
            Shards<PairShard> shards, SlotLoads slot, SlotProblem problem, Attempt attempt, List<String> warnings) {
        Solution solution = attempt.solution();
        Meter meter = attempt.dual().meter();
        Answer answer = attempt.dual().answer(solution.best());
        meter.chargePasses(answer.weights().length);
        double[] audit = shards.sum(new double[0], (shard, none) -> Passes.audit(shard, answer));
        double[] readings = slot.rows();
        double objective = problem.objective(
                audit[readings.length], Vectors.minus(Vectors.select(audit, problem.rows()), problem.readings()));

        BitSet unexplained = new BitSet();
        IntStream.range(0, readings.length).filter(row -> readings[row] > 0).forEach(unexplained::set);
        Arrays.stream(problem.rows()).forEach(unexplained::clear);
        if (!unexplained.isEmpty()) {
            warnings.add(unexplainedWarning(unexplained));
        }
        SlotOutcome outcome = new SlotOutcome(
                slot.slot(),
                solution.status(),
                solution.message(),
                solution.best().certificate().withObjective(objective),
                meter.passes(),
                String.join("; ", warnings));
        return new SlotFit(
                outcome, answer, solution.best().point(), readings, Arrays.copyOf(audit, readings.length), unexplained);
    }

    private String unexplainedWarning(BitSet rows) {
        int others = rows.cardinality() - 1;
        return "no pair can carry the traffic read on " + topology.get().describeRow(rows.nextSetBit(0))
                + (others > 0 ? " and " + others + " more" : "") + ", which is left out as unexplained";
    }

    private SlotFit prior(Shards<PairShard> shards, SlotLoads slot, PairModel pairs, Budget budget) {
        Meter meter = budget.meter();
        double[] readings = slot.rows();
        meter.chargeRound(1);
        double[] fitted =
                shards.sum(new double[readings.length], (shard, prices) -> Passes.loads(shard, pairs, prices));
        Certificate exact = Certificate.exact(0);
        budget.recordClosedForm(exact);
        BitSet unexplained = new BitSet();
        IntStream.range(0, readings.length)
                .filter(row -> readings[row] > 0 && fitted[row] == 0)
                .forEach(unexplained::set);
        SlotOutcome outcome = new SlotOutcome(
                slot.slot(),
                Status.CONVERGED,
                "is the prior itself, not fitted to the loads",
                exact,
                meter.passes(),
                "");
        return new SlotFit(
                outcome,
                Answer.prior(pairs, topology.get().shape()),
                new double[0],
                readings,
                Arrays.copyOf(fitted, readings.length),
                unexplained);
    }
}
