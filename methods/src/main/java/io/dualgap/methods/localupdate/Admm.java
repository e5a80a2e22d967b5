package io.dualgap.methods.localupdate;

import io.dualgap.methods.Iterate;
import io.dualgap.methods.Method;
import io.dualgap.methods.finitesum.Block;
import io.dualgap.methods.finitesum.FiniteSum;
import io.dualgap.methods.finitesum.Metric;
import io.dualgap.methods.linalg.Vectors;
import io.dualgap.methods.shard.ShardStates;
import io.dualgap.methods.smooth.Evaluation;
import java.io.Serializable;
import java.util.Map;
import java.util.Optional;
import java.util.function.UnaryOperator;

/**
 * Consensus ADMM (Boyd, Parikh, Chu, Peleato and Eckstein, 2011), over-relaxed by θ. Shard k has its loss f, a
 * multiplier λ and a metric M, which is ρ times its own curvature:
 *
 * <pre>
 *   x ← argmin f(x) + λ · x + ½ ‖x − z‖²_M,   x̂ = θ x + (1 − θ) z
 *   z ← argmin r(z) + Σₖ (½ ‖x̂ − z‖²_M − λ · z),   λ ← λ + M (x̂ − z)
 * </pre>
 *
 * <p>The local problems are solved by {@link LocalAscent}, warm-started from the last round's duals. It converges for
 * any convex loss, linearly for a smooth and strongly convex sum, at one round a step.
 */
public record Admm(long seed) implements Method<FiniteSum> {
    private static final double RELAXATION = 1.6;

    @Override
    public Run start(FiniteSum problem) {
        return new State(problem, seed).start();
    }

    /** λ + M (x̂ − z) waits for the next z, so it is kept as its value at the last one. */
    private record Local(Duals duals, double[] multiplier, Metric metric, double[] z) implements Serializable {}

    private record Reply(DualRun.Report report, double squaredImbalance, double[] multiplier, Metric metric)
            implements Serializable {}

    private static ShardStates.Next<Local, Reply> update(
            DualRun.Terms terms, Block block, Optional<Local> state, double[] z) {
        Duals duals = state.map(Local::duals).orElseGet(() -> Duals.at(block, terms.model(), z, terms.dense()));
        double[] lambda = state.map(
                        last -> Vectors.plus(last.multiplier, 1, last.metric.times(Vectors.minus(last.z, z))))
                .orElse(Vectors.times(-1, duals.image()));
        Metric metric = duals.curvature().scaled(terms.rho());
        UnaryOperator<double[]> solver = metric.solver();

        double[] x = Vectors.minus(z, solver.apply(Vectors.plus(lambda, 1, duals.image())));
        ShardStates.Next<Duals, DualRun.Report> next = terms.ascend(block, duals, metric, x, z);

        double[] imbalance = Vectors.plus(lambda, 1, next.state().image());
        double[] multiplier = Vectors.plus(lambda, -RELAXATION, imbalance);
        return new ShardStates.Next<>(
                new Local(next.state(), multiplier, metric, z),
                new Reply(next.result(), Vectors.dot(imbalance, solver.apply(imbalance)), multiplier, metric));
    }

    private static final class State extends DualRun<Local> {
        private double[] z;

        State(FiniteSum problem, long seed) {
            super(problem, seed);
            this.z = problem.start();
        }

        @Override
        Iterate round(Terms terms) {
            Reply reply = states.advance(z, (block, state, sent) -> update(terms, block, state, sent));
            Evaluation evaluation = certify(z, reply.report);
            double[] next = reply.metric.prox(problem.penalty(), Vectors.times(-1, reply.multiplier), z);
            double primalResidual = root(reply.squaredImbalance);
            double dualResidual = root(reply.metric.squaredNorm(Vectors.minus(next, z)));
            z = next;
            if (!terms.first()) {
                balance.record(primalResidual, dualResidual);
            }
            return evaluation.withDetails(
                    Map.of("primal_residual", primalResidual, "dual_residual", dualResidual, "rho", terms.rho()));
        }
    }
}
