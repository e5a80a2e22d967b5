package io.dualgap.methods.finitesum;

import io.dualgap.methods.Iterate;
import io.dualgap.methods.Method;
import io.dualgap.methods.linalg.Vectors;
import io.dualgap.methods.shard.Packet;
import io.dualgap.methods.shard.ShardStates;
import io.dualgap.methods.smooth.Evaluation;
import java.io.Serializable;
import java.util.List;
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
public final class Admm implements Method<FiniteSum> {
    private static final double RELAXATION = 1.6;

    private final long seed;

    public Admm(long seed) {
        this.seed = seed;
    }

    @Override
    public Run start(FiniteSum problem) {
        return new State(problem, seed);
    }

    /** λ + M (x̂ − z) waits for the next z, so it is kept as its value at the last one. */
    private record Local(Duals duals, double[] multiplier, Metric metric, double[] z) implements Serializable {}

    /** A shard's part in one round. */
    private record Round(DualRun.Terms terms) implements ShardStates.Transition<Block, Local, double[], double[]> {
        @Override
        public ShardStates.Next<Local, double[]> apply(Block block, Optional<Local> state, double[] z) {
            RowModel model = terms.model();
            Duals duals = state.map(Local::duals).orElseGet(() -> Duals.at(block, model, z, terms.dense()));
            double[] lambda = state.map(
                            last -> Vectors.plus(last.multiplier, 1, last.metric.times(Vectors.minus(last.z, z))))
                    .orElse(Vectors.times(-1, duals.image()));
            Metric metric = duals.curvature().scaled(terms.rho());
            UnaryOperator<double[]> solver = metric.solver();
            double[] x = Vectors.minus(z, solver.apply(Vectors.plus(lambda, 1, duals.image())));
            double[] alphas = duals.alphas().clone();
            double visits = state.isEmpty() ? 0 : terms.ascend(block, metric, alphas, x);

            DualSums sums = model.sum(block, alphas);
            double[] imbalance = Vectors.plus(lambda, 1, sums.image());
            double[] multiplier = Vectors.plus(lambda, -RELAXATION, imbalance);

            double[] result = Packet.of(
                    new double[] {visits, Vectors.dot(imbalance, solver.apply(imbalance))},
                    multiplier,
                    metric.entries(),
                    sums.pack(),
                    model.evaluate(block, z, RowModel.Extra.NOTHING));
            return new ShardStates.Next<>(
                    new Local(terms.settled(duals.with(alphas, sums), block, x), multiplier, metric, z), result);
        }
    }

    private static final class State extends DualRun<Local> {
        private double[] z;

        State(FiniteSum problem, long seed) {
            super(problem, seed);
            this.z = problem.start();
        }

        @Override
        Iterate round(boolean first) {
            RowModel model = problem.model();
            double rho = balance.rho();
            Packet sums = advance(z, Round::new);
            double primalResidual = Math.sqrt(Math.max(0, sums.takeOne()));
            double[] multiplier = sums.take(model.dimension());
            Metric metric = Metric.unpack(sums, model.columns(), problem.hasFewColumns());
            DualSums duals = DualSums.unpack(sums, model.dimension(), model.width());
            Evaluation evaluation = problem.read(z, sums, List.of(duals)).evaluation();

            double[] next = metric.prox(problem.penalty(), Vectors.times(-1, multiplier), z);
            double dualResidual = Math.sqrt(Math.max(0, metric.squaredNorm(Vectors.minus(next, z))));
            z = next;
            if (!first) {
                balance.record(primalResidual, dualResidual);
            }
            return evaluation.withDetails(
                    Map.of("primal_residual", primalResidual, "dual_residual", dualResidual, "rho", rho));
        }
    }
}
