package io.dualgap.methods.localupdate;

import io.dualgap.methods.Iterate;
import io.dualgap.methods.Method;
import io.dualgap.methods.finitesum.FiniteSum;
import io.dualgap.methods.linalg.Rows;
import io.dualgap.methods.smooth.Evaluation;
import io.dualgap.methods.smooth.LineSearch;
import java.util.Map;
import java.util.Optional;
import java.util.SplittableRandom;

/**
 * Proximal SAGA (Defazio, Bach and Lacoste-Julien, 2014) on every shard's {@link LocalProblem}. With a table of each
 * row's latest slope αᵢ, a visit to row i does
 *
 * <pre>
 *   w ← prox(w − γ (ωᵢ (ℓ′(aᵢ · w) − αᵢ) aᵢ + mean)),   mean ← mean + ωᵢ (ℓ′(aᵢ · w) − αᵢ) aᵢ,   αᵢ ← ℓ′(aᵢ · w)
 * </pre>
 *
 * <p>on the row's nonzeros alone. The table lives on the executor and is filled afresh at each anchor, so no state
 * outlasts a task. The driver averages the shards' moves, adds momentum, and searches along the result. Convergence is
 * linear for a strongly convex sum, at two rounds a step.
 */
public record Saga(long seed) implements Method<FiniteSum> {
    /** Beyond the proven third, which is safe where stiffness overstates curvature. Damping shortens it where not. */
    private static final double STEP = 0.8;

    private static final double LEAST_DAMPING = 1e-5;
    private static final double MAX_DAMPING = 1e6;

    @Override
    public Run start(FiniteSum problem) {
        return new State(problem, seed);
    }

    private static LocalProblem.Move descend(LocalProblem local, SplittableRandom random, double step) {
        int width = local.width;
        Rows rows = local.block.rows();
        double[] values = rows.values();
        double[] table = local.atAnchor.slopes().clone();
        double[] mean = local.gradient;
        double[] z = new double[width];
        double[] slope = new double[width];
        LocalProblem.Stepper stepper = local.new Stepper(step / local.smoothness);
        int epochs = local.epochs(2);
        for (int epoch = 0; epoch < epochs; epoch++) {
            LocalWork.shuffle(local.visits, random);
            for (int row : local.visits) {
                local.slope(row, z, slope);
                for (int c = 0; c < width; c++) {
                    double change = local.block.weights()[row] * (slope[c] - table[row * width + c]);
                    double perVisit = change * local.perRowVisit[row];
                    table[row * width + c] = slope[c];
                    for (int start = rows.start(row), end = rows.start(row + 1), e = start; e < end; e++) {
                        int j = rows.column(start, e);
                        int k = j * width + c;
                        local.w[k] = stepper.next(j, k, perVisit * values[e], mean[k]);
                        mean[k] += change * values[e];
                    }
                }
            }
        }
        return local.moveTo(local.w, epochs);
    }

    private static final class State extends AnchoredRun {
        private final Momentum momentum;
        private FiniteSum.Sweep latest;
        private double damping = 0.03;

        State(FiniteSum problem, long seed) {
            super(problem, seed);
            this.momentum = new Momentum(problem.l1());

            this.latest = anchor;
        }

        @Override
        public Iterate current() {
            return anchor.evaluation().withDetails(Map.of("damping", damping));
        }

        @Override
        public boolean step() {
            Evaluation from = anchor.evaluation();
            double localStep = STEP / (1 + Math.min(2, 3 * damping));
            double[] move = averageMove(damping, (local, random) -> descend(local, random, localStep));
            Optional<LineSearch.Step> step =
                    LineSearch.search(this::evaluate, from, momentum.direction(from, move), problem.l1());
            if (step.isEmpty()) {
                momentum.clear();
                damping *= 10;
                return damping < MAX_DAMPING;
            }
            anchor = latest;
            // Moves that overshoot show that the shards' curvatures differ, which damping evens out.
            boolean overshot =
                    momentum.learn(from, anchor.evaluation(), step.get().length());
            damping = Math.max(LEAST_DAMPING, damping * (overshot ? 3 : momentum.gain() > 0.6 ? 0.4 : 1));
            return true;
        }

        private Evaluation evaluate(double[] point) {
            latest = anchorAt(point);
            return latest.evaluation();
        }
    }
}
