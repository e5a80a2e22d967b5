package io.dualgap.methods.localupdate;

import io.dualgap.methods.Method;
import io.dualgap.methods.prox.L1Term;
import io.dualgap.methods.smooth.Evaluation;
import io.dualgap.methods.smooth.LineSearch;
import io.dualgap.methods.split.Part;
import io.dualgap.methods.split.Split;
import io.dualgap.methods.split.SplitProblem;
import io.dualgap.methods.split.SplitTuning;
import java.io.Serializable;
import java.util.Map;
import java.util.Optional;

/**
 * Proximal SAGA (Defazio, Bach and Lacoste-Julien, 2014). Every shard runs it on its stand-in for the whole sum, as
 * {@link Part#saga} says, with a table that is filled afresh at each anchor. The driver averages the shards' moves,
 * adds {@link Momentum}, and searches along the result. Convergence is linear for a strongly convex sum, at two rounds
 * a step. The plain form is {@link MiniBatchRun}.
 */
public record Saga(SplitTuning tuning) implements Method<SplitProblem> {
    /** Beyond the proven third, which is safe where stiffness overstates curvature. Damping shortens it where not. */
    private static final double STEP = 0.8;

    private static final double OVERSHOT = 0.05;
    private static final double LEAST_DAMPING = 1e-5;
    private static final double MAX_DAMPING = 1e6;

    @Override
    public Run start(SplitProblem problem) {
        return new Renewal(
                problem,
                tuning,
                split -> tuning.split().isPlain()
                        ? new MiniBatchRun<>(split, tuning, true)
                        : new State<>(split, tuning));
    }

    private static final class State<E extends Serializable> extends AnchoredRun<E> {
        private final L1Term l1;
        private final Momentum momentum;
        private Anchor tried;
        private double damping = 0.03;
        private long failures;

        State(Split<E> split, SplitTuning tuning) {
            super(split, tuning);
            this.l1 = split.penalty()
                    .l1Term(split.origin().length / Math.max(1, split.penalty().columns()));
            this.momentum = new Momentum(l1);
            this.tried = anchor;
        }

        @Override
        Map<String, Double> details() {
            return Map.of("damping", damping);
        }

        @Override
        boolean step() {
            Evaluation from = latest();
            double pull = damping;
            double localStep = tuning.sgd().step() * STEP / (1 + Math.min(2, 3 * damping));
            // Conjugate directions need the moves to depend on the gradient alone, so the order changes only on
            // failure.
            double[] move = averageMove(failures, (part, sent, work) -> part.saga(sent, localStep, pull, work));
            Optional<LineSearch.Step> step =
                    LineSearch.search(this::evaluate, from, momentum.direction(from, move), l1);
            if (step.isEmpty()) {
                failures++;
                momentum.clear();
                damping *= 10;
                return damping < MAX_DAMPING;
            }
            anchor = tried;
            double length = step.get().length();
            momentum.learn(from, latest(), length);
            // Moves that overshoot far show that the shards' curvatures differ, which damping evens out.
            boolean overshot = momentum.gain() * length < OVERSHOT;
            damping = Math.max(LEAST_DAMPING, damping * (overshot ? 3 : momentum.gain() * length > 0.6 ? 0.4 : 1));
            return true;
        }

        private Evaluation evaluate(double[] point) {
            tried = anchorAt(point);
            return tried.evaluation();
        }
    }
}
