package io.dualgap.methods.sparse;

import io.dualgap.methods.linalg.Vectors;
import io.dualgap.methods.shard.Seeds;
import java.util.SplittableRandom;
import java.util.function.Function;
import java.util.function.IntConsumer;

/**
 * Randomised descent for a strongly convex function (arXiv:1602.01124): draw coordinate j with probability |∂ⱼf| /
 * ‖∇f‖₁ and move it by γ ‖∇f‖₁, which is a gradient step on average. With γ = 2 / μ(k + k₀) the mean weighted by k errs
 * by O(‖∇f‖₁² / μk), so restarting from it whenever ‖∇f‖₁² has halved makes the rate linear.
 *
 * <p>μ is not known. The first γ is the one that gains most, and k₀ doubles whenever k₀ steps bring no halving.
 */
public final class WeightedCoordinates implements SparseSteps {
    private final Function<double[], SparseGradient> gradientAt;
    private final SplittableRandom random;
    private final double smoothness;
    private double horizon = FIRST_BATCH;
    private Epoch epoch;

    public WeightedCoordinates(Function<double[], SparseGradient> gradientAt, double[] start, long seed) {
        SparseGradient first = gradientAt.apply(start);
        this.gradientAt = gradientAt;
        this.random = Seeds.random(seed);
        this.smoothness = Vectors.max(Vectors.of(start.length, first::curvature));
        this.epoch = new Epoch(first);
    }

    @Override
    public void step() {
        epoch.step();
    }

    @Override
    public double[] review() {
        SparseGradient atMean = gradientAt.apply(epoch.mean.mean(epoch.gradient.x));
        boolean halved = Math.pow(Vectors.norm(atMean.partials, 1) / epoch.firstSize, 2) <= 0.5;
        double[] point = atMean.x.clone();
        if (halved || epoch.steps >= horizon) {
            horizon *= halved ? 1 : 2;
            epoch = new Epoch(atMean);
        }
        return point;
    }

    @Override
    public long touched() {
        return epoch.gradient.touched + epoch.main.touched + epoch.side.touched;
    }

    private final class Epoch {
        private final SparseGradient gradient;
        private final RunningMean mean;
        private final SumTree main;
        private final SumTree side;
        private final IntConsumer update;
        private final double firstSize;
        private final double firstLength;
        private long steps;

        Epoch(SparseGradient gradient) {
            this.gradient = gradient;
            this.mean = new RunningMean(gradient.x.length);
            this.main = new SumTree(gradient.x.length, j -> Math.abs(gradient.partials[j]));
            this.side = new SumTree(gradient.x.length, j -> Math.abs(gradient.side(j)));
            this.firstSize = main.total();
            this.firstLength = Math.pow(Vectors.norm(gradient.partials) / firstSize, 2) / smoothness;
            boolean sided = side.total() > 0;
            this.update = j -> {
                main.set(j, Math.abs(gradient.partials[j]));
                if (sided) {
                    side.set(j, Math.abs(gradient.side(j)));
                }
            };
        }

        void step() {
            double size = main.total() + Math.abs(gradient.drift()) * side.total();
            if (size > 0) {
                boolean onMain = random.nextDouble() * size < main.total();
                int j = (onMain ? main : side).draw(random);
                double slope = onMain ? gradient.partials[j] : gradient.drift() * gradient.side(j);
                // A gradient that has spread since the restart is longer in the 1-norm, and must not lengthen the
                // moves.
                double distance = -Math.signum(slope)
                        * Math.min(size, firstSize)
                        * firstLength
                        * horizon
                        / (horizon + (double) steps);
                gradient.move(j, distance, update);
                mean.moved(j, distance);
            }
            mean.count((double) ++steps);
        }
    }
}
