package io.dualgap.methods.localupdate;

import io.dualgap.methods.Method;
import io.dualgap.methods.linalg.Vectors;
import io.dualgap.methods.split.Split;
import io.dualgap.methods.split.SplitProblem;
import io.dualgap.methods.split.SplitTuning;
import java.io.Serializable;
import java.util.Arrays;
import java.util.Map;

/**
 * Local mini-batch SGD: on every shard, w ← prox(w − γ g) for the gradient g of a few summands, over reshuffled passes.
 * The driver averages the shards' moves. A constant step converges linearly to a noise floor, and a falling one to the
 * optimum, as 1 / k for a strongly convex sum. A step takes two rounds. The plain form is {@link MiniBatchRun}. For the
 * sequential method, see Kornilov's lectures (MIPT, 2025).
 */
public record Sgd(SplitTuning tuning) implements Method<SplitProblem> {
    @Override
    public Run start(SplitProblem problem) {
        StepSchedule schedule = new StepSchedule(tuning.sgd().schedule());
        return new Renewal(
                problem,
                tuning,
                split -> tuning.split().isPlain()
                        ? new MiniBatchRun<>(split, tuning, false)
                        : new State<>(split, tuning, schedule));
    }

    private static final class State<E extends Serializable> extends AnchoredRun<E> {
        private final StepSchedule schedule;
        private double[] velocity;

        State(Split<E> split, SplitTuning tuning, StepSchedule schedule) {
            super(split, tuning);
            this.schedule = schedule;
            this.velocity = new double[split.origin().length];
        }

        @Override
        Map<String, Double> details() {
            return Map.of("step", tuning.sgd().step() * schedule.factor());
        }

        @Override
        boolean step() {
            double step = tuning.sgd().step() * schedule.next();
            double[] move = averageMove(split.meter().rounds(), (part, sent, work) -> part.sgd(sent, step, work));
            velocity = Vectors.plus(move, tuning.sgd().momentum(), velocity);
            Anchor next = anchorAt(Vectors.plus(latest().point(), 1, velocity));
            if (schedule.accepts(next.evaluation().value() < latest().value())) {
                anchor = next;
            } else {
                Arrays.fill(velocity, 0);
            }
            return !schedule.isSpent();
        }
    }
}
