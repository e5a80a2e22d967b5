package io.dualgap.methods.finitesum;

import io.dualgap.methods.Iterate;
import io.dualgap.methods.Method;
import io.dualgap.methods.linalg.Vectors;
import io.dualgap.methods.shard.Packet;
import io.dualgap.methods.shard.ShardStates;
import io.dualgap.methods.smooth.Evaluation;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/**
 * Dual coordinate ascent in the manner of CoCoA+ (Ma, Smith, Jaggi, Jordan, Richtárik and Takáč, 2015). Each shard
 * improves its own rows' duals α against a bound on the penalty's conjugate under which the shards' updates may simply
 * be added. The driver adds them, and sends back
 *
 * <pre>
 *   w = argmin r(w) + (Σ ω α a) · w + ½ ‖w − c‖²_M
 * </pre>
 *
 * <p>The last term makes the penalty strongly convex, as the dual needs, even with an intercept or with L1 alone. Its
 * centre c follows w, with momentum, so it vanishes at the optimum: an accelerated proximal point method (Lin, Mairal
 * and Harchaoui, 2015) of one round a step. M is ρ times the loss's curvature.
 */
public final class DualAscent implements Method<FiniteSum> {
    /** The centre moves on one inexact round at a time, which more momentum than this would amplify. */
    private static final double MAX_MOMENTUM = 0.3;

    private final long seed;

    public DualAscent(long seed) {
        this.seed = seed;
    }

    @Override
    public Run start(FiniteSum problem) {
        return new State(problem, seed);
    }

    /** A shard's part in one round. The message is w, then the L2 weights over the diagonal of the whole curvature. */
    private record Round(DualRun.Terms terms) implements ShardStates.Transition<Block, Duals, double[], double[]> {
        @Override
        public ShardStates.Next<Duals, double[]> apply(Block block, Optional<Duals> state, double[] message) {
            RowModel model = terms.model();
            Packet packet = new Packet(message);
            double[] w = packet.take(model.dimension());
            Duals duals = state.orElseGet(() -> Duals.at(block, model, w, terms.dense()));
            // The shards' metrics add up to the driver's, which is what makes adding their updates safe.
            double[] ownL2 =
                    Vectors.multiply(packet.takeRest(), duals.curvature().diagonal());
            Metric metric = duals.curvature().scaled(terms.rho()).plusDiagonal(ownL2);
            double[] x = w.clone();
            double[] alphas = duals.alphas().clone();
            double visits = state.isEmpty() ? 0 : terms.ascend(block, metric, alphas, x);

            DualSums sums = model.sum(block, alphas);
            Duals next = terms.settled(duals.with(alphas, sums), block, x);
            double[] result = Packet.of(
                    new double[] {visits, metric.squaredNorm(Vectors.minus(x, w))},
                    next.curvature().entries(),
                    sums.pack(),
                    model.evaluate(block, w, RowModel.Extra.NOTHING));
            return new ShardStates.Next<>(next, result);
        }
    }

    private static final class State extends DualRun<Duals> {
        private Metric curvature;
        private double[] w;
        private double[] centre;
        private double[] solution;
        private double lastResidual = Double.POSITIVE_INFINITY;
        private int streak;

        State(FiniteSum problem, long seed) {
            super(problem, seed);
            this.curvature = Metric.zeros(problem.model().columns(), problem.hasFewColumns());
            this.w = problem.start();
            this.centre = w;
            this.solution = w;
        }

        @Override
        Iterate round(boolean first) {
            RowModel model = problem.model();
            Penalty penalty = problem.penalty();
            double rho = balance.rho();
            double[] diagonal = curvature.diagonal();
            double[] relativeL2 = new double[diagonal.length];
            Arrays.setAll(relativeL2, j -> diagonal[j] > 0 ? penalty.l2()[j] / diagonal[j] : 0);
            Packet sums = advance(Packet.of(w, relativeL2), Round::new);
            double localMoves = Math.sqrt(Math.max(0, sums.takeOne()));
            Metric used = curvature.scaled(rho);
            curvature = Metric.unpack(sums, model.columns(), curvature.dense());
            DualSums duals = DualSums.unpack(sums, model.dimension(), model.width());
            Evaluation evaluation = problem.read(w, sums, List.of(duals)).evaluation();

            if (!first) {
                moveCentre(used, duals.image(), localMoves);
            }
            w = curvature.scaled(balance.rho()).prox(penalty, duals.image(), centre);
            return evaluation.withDetails(Map.of("rho", rho));
        }

        /** Momentum builds while the residual falls, and restarts when it rises. */
        private void moveCentre(Metric metric, double[] image, double localMoves) {
            double[] next = metric.prox(problem.penalty(), image, centre);
            double centreMove = Math.sqrt(Math.max(0, metric.squaredNorm(Vectors.minus(next, centre))));
            double residual = Math.hypot(localMoves, centreMove);
            streak = residual < lastResidual ? streak + 1 : 0;
            lastResidual = residual;
            balance.record(localMoves, centreMove);
            centre = Vectors.plus(next, Math.min(MAX_MOMENTUM, streak / (streak + 3.0)), Vectors.minus(next, solution));
            solution = next;
        }
    }
}
