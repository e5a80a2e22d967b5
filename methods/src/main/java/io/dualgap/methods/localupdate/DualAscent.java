package io.dualgap.methods.localupdate;

import io.dualgap.methods.Iterate;
import io.dualgap.methods.Method;
import io.dualgap.methods.finitesum.Block;
import io.dualgap.methods.finitesum.FiniteSum;
import io.dualgap.methods.finitesum.Metric;
import io.dualgap.methods.finitesum.Penalty;
import io.dualgap.methods.linalg.Vectors;
import io.dualgap.methods.shard.ShardStates;
import io.dualgap.methods.smooth.Evaluation;
import java.io.Serializable;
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
public record DualAscent(long seed) implements Method<FiniteSum> {
    /** The centre moves on one inexact round at a time, which more momentum than this would amplify. */
    private static final double MAX_MOMENTUM = 0.3;

    @Override
    public Run start(FiniteSum problem) {
        return new State(problem, seed).start();
    }

    /** The point, and the L2 weights over the diagonal of the whole curvature. */
    private record Request(double[] w, double[] relativeL2) implements Serializable {}

    private record Reply(DualRun.Report report, double squaredMove, Metric curvature) implements Serializable {}

    private static ShardStates.Next<Duals, Reply> update(
            DualRun.Terms terms, Block block, Optional<Duals> state, Request request) {
        Duals duals = state.orElseGet(() -> Duals.at(block, terms.model(), request.w, terms.dense()));
        // The shards' metrics add up to the driver's, which is what makes adding their updates safe.
        double[] ownL2 = Vectors.multiply(request.relativeL2, duals.curvature().diagonal());
        Metric metric = duals.curvature().scaled(terms.rho()).plusDiagonal(ownL2);

        double[] x = request.w.clone();
        ShardStates.Next<Duals, DualRun.Report> next = terms.ascend(block, duals, metric, x, request.w);
        double squaredMove = metric.squaredNorm(Vectors.minus(x, request.w));
        return new ShardStates.Next<>(
                next.state(), new Reply(next.result(), squaredMove, next.state().curvature()));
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
        Iterate round(Terms terms) {
            Penalty penalty = problem.penalty();
            double[] diagonal = curvature.diagonal();
            double[] relativeL2 = Vectors.of(diagonal.length, j -> diagonal[j] > 0 ? penalty.l2()[j] / diagonal[j] : 0);
            Reply reply = states.advance(
                    new Request(w, relativeL2), (block, state, sent) -> update(terms, block, state, sent));
            Evaluation evaluation = certify(w, reply.report);
            double[] image = reply.report.duals().image();
            if (!terms.first()) {
                moveCentre(curvature.scaled(terms.rho()), image, root(reply.squaredMove));
            }
            curvature = reply.curvature;
            w = curvature.scaled(balance.rho()).prox(penalty, image, centre);
            return evaluation.withDetails(Map.of("rho", terms.rho()));
        }

        /** Momentum builds while the residual falls, and restarts when it rises. */
        private void moveCentre(Metric metric, double[] image, double localMoves) {
            double[] next = metric.prox(problem.penalty(), image, centre);
            double centreMove = root(metric.squaredNorm(Vectors.minus(next, centre)));
            double residual = Math.hypot(localMoves, centreMove);
            streak = residual < lastResidual ? streak + 1 : 0;
            lastResidual = residual;
            balance.record(localMoves, centreMove);
            centre = Vectors.plus(next, Math.min(MAX_MOMENTUM, streak / (streak + 3.0)), Vectors.minus(next, solution));
            solution = next;
        }
    }
}
