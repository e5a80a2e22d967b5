package io.dualgap.methods.sparse;

import io.dualgap.methods.linalg.Vectors;
import io.dualgap.methods.prox.Box;
import java.util.function.IntConsumer;

/**
 * Gradient descent in the 1-norm (Anikin, Gasnikov and Gornov, arXiv:1602.01124): move the coordinate whose partial
 * derivative is largest, by that derivative over its curvature. The error falls as 2LR₁² / k, for the greatest
 * curvature L and the distance R₁ in the 1-norm, so it suits solutions with few large entries.
 */
public final class GreedyDescent implements SparseSteps {
    private final SparseGradient gradient;
    private final Box bounds;
    private final KineticTournament steepest;
    private final IntConsumer update;

    public GreedyDescent(SparseGradient gradient, Box bounds) {
        this.gradient = gradient;
        this.bounds = bounds;
        this.steepest = new KineticTournament(Vectors.of(gradient.x.length, this::steepness));
        this.update = j -> steepest.set(j, steepness(j));
    }

    private double steepness(int j) {
        return Math.abs(bounds.unblocked(j, gradient.x[j], gradient.partials[j]));
    }

    @Override
    public void step() {
        int j = steepest.winner();
        if (steepest.best() > 0) {
            double target = bounds.clip(j, gradient.x[j] - gradient.partials[j] / gradient.curvature(j));
            gradient.move(j, target - gradient.x[j], update);
            // Rounding must not leave it just short of a bound.
            gradient.x[j] = target;
            update.accept(j);
        }
    }

    @Override
    public double[] review() {
        return gradient.x.clone();
    }

    @Override
    public long touched() {
        return gradient.touched + steepest.touched;
    }
}
