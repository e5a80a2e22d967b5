package io.dualgap.methods.localupdate;

import io.dualgap.methods.Iterate;
import io.dualgap.methods.Method;
import io.dualgap.methods.SgdSettings;
import io.dualgap.methods.finitesum.Block;
import io.dualgap.methods.finitesum.FiniteSum;
import io.dualgap.methods.linalg.Rows;
import io.dualgap.methods.linalg.Vectors;
import java.io.Serializable;
import java.util.Arrays;
import java.util.Map;
import java.util.SplittableRandom;

/**
 * Local mini-batch SGD: on every shard's {@link LocalProblem}, w ← prox(w − γ g) for the gradient g of a few rows, over
 * reshuffled epochs. The driver averages the shards' moves. A constant step converges linearly to a noise floor, and a
 * falling one to the optimum, as 1 / k for a strongly convex sum. A step takes two rounds. For the sequential method,
 * see Kornilov's lectures (MIPT, 2025).
 */
public record Sgd(SgdSettings settings, long seed) implements Method<FiniteSum>, Serializable {
    @Override
    public Run start(FiniteSum problem) {
        return new State(problem);
    }

    private LocalProblem.Move descend(LocalProblem local, SplittableRandom random, double stepFactor) {
        int batch = settings.batch();
        int width = local.width;
        Rows rows = local.block.rows();
        double[] values = rows.values();
        double[] drift = local.driftCorrection();
        double[] limits = slopeLimits(local);
        double[] average = local.w.clone();
        double[] z = new double[width];
        double[][] slopes = new double[batch][width];
        LocalProblem.Stepper stepper =
                local.new Stepper(stepFactor / (local.smoothness + (batch - 1) * local.meanSmoothness()));
        int[] visits = local.visits;
        int epochs = Math.max(1, local.epochs(1) / 4);
        for (int epoch = 0; epoch < epochs; epoch++) {
            LocalWork.shuffle(visits, random);
            for (int first = 0; first < visits.length; first += batch) {
                int size = Math.min(batch, visits.length - first);
                for (int b = 0; b < size; b++) {
                    local.slope(visits[first + b], z, slopes[b]);
                }
                double share = averagedShare((epoch + (double) first / visits.length) / epochs);
                for (int b = 0; b < size; b++) {
                    int row = visits[first + b];
                    double norm = Vectors.norm(slopes[b]);
                    double scale = local.block.weights()[row]
                            * local.perRowVisit[row]
                            * (norm > limits[row] ? limits[row] / norm : 1);
                    for (int start = rows.start(row), end = rows.start(row + 1), e = start; e < end; e++) {
                        int j = rows.column(start, e);
                        for (int c = 0, k = j * width; c < width; c++, k++) {
                            double next = stepper.next(j, k, scale * slopes[b][c] * values[e], drift[k]);
                            average[k] += share * (next - local.w[k]);
                            local.w[k] = next;
                        }
                    }
                }
            }
        }
        return local.moveTo(average, epochs);
    }

    /** The share of a change that reaches the average, if it is made this far through the steps. */
    private double averagedShare(double progress) {
        return switch (settings.averaging()) {
            case NONE -> 1;
            case UNIFORM -> 1 - progress;
            case WEIGHTED -> 1 - progress * progress;
        };
    }

    /** The slope at which each row's gradient reaches the clipping norm. */
    private double[] slopeLimits(LocalProblem local) {
        Block block = local.block;
        double[] limits = Vectors.filled(block.size(), Double.POSITIVE_INFINITY);
        if (Double.isInfinite(settings.clip())) {
            return limits;
        }
        Arrays.setAll(
                limits,
                row -> block.weights()[row]
                        * local.perRowVisit[row]
                        * Math.sqrt(block.rows().dotSquares(row, local.mobility)));
        double squares = 0;
        for (int row : local.visits) {
            double[] slope = Arrays.copyOfRange(local.atAnchor.slopes(), row * local.width, (row + 1) * local.width);
            squares += limits[row] * limits[row] * Vectors.dot(slope, slope);
        }
        double norm = settings.clip() * Math.sqrt(squares / local.visits.length);
        return Vectors.map(limits, perSlope -> norm / perSlope);
    }

    private final class State extends AnchoredRun {
        private static final double LEAST_FACTOR = 1e-9;
        private double[] velocity;
        private double factor = 1;
        private long steps;

        State(FiniteSum problem) {
            super(problem, Sgd.this.seed);

            this.velocity = new double[problem.start().length];
        }

        @Override
        public Iterate current() {
            return anchor.evaluation().withDetails(Map.of("step", settings.step() * factor));
        }

        @Override
        public boolean step() {
            steps++;
            factor = switch (settings.schedule()) {
                case AUTO, CONSTANT -> factor;
                case SQRT -> 1 / Math.sqrt((double) steps);
                case INVERSE -> 1.0 / steps;
            };
            Sgd sgd = Sgd.this;
            double stepFactor = settings.step() * factor;
            double[] move = averageMove(0, (local, random) -> sgd.descend(local, random, stepFactor));
            velocity = Vectors.plus(move, settings.momentum(), velocity);
            FiniteSum.Sweep next = anchorAt(Vectors.plus(anchor.evaluation().point(), 1, velocity));
            if (settings.schedule() != SgdSettings.Schedule.AUTO) {
                anchor = next;
            } else if (next.evaluation().value() < anchor.evaluation().value()) {
                anchor = next;
                factor = Math.min(1, 1.1 * factor);
            } else {
                Arrays.fill(velocity, 0);
                factor /= 2;
            }
            return factor > LEAST_FACTOR;
        }
    }
}
