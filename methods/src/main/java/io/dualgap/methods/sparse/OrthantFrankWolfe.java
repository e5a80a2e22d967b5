package io.dualgap.methods.sparse;

import io.dualgap.methods.linalg.Vectors;
import java.util.function.IntConsumer;
import java.util.function.Supplier;

/**
 * Frank-Wolfe for a quadratic over x ≥ 0 with Σ x ≤ R (arXiv:1602.01124). Each step shrinks the whole point, so it is
 * held as x = z / t, and only t and one entry of z change. The error falls as 8LR² / k, for the greatest curvature L.
 *
 * <p>R is not known. It grows by √2, and the method starts again, whenever stretching x would gain more than is left to
 * gain within R. The certificate is always for the whole orthant.
 */
public final class OrthantFrankWolfe implements SparseSteps {
    private final Supplier<SparseGradient> atZero;

    /** Minus the gradient at zero. The gradient at x is (that at z + pull) / t − pull. */
    private final double[] pull;

    private SparseGradient gradient;
    private KineticTournament steepest;
    private IntConsumer update = j -> {};
    private double radius;
    private double t = 1;
    private long steps;

    public OrthantFrankWolfe(Supplier<SparseGradient> atZero) {
        SparseGradient first = atZero.get();
        this.atZero = atZero;
        this.gradient = first;
        this.pull = Vectors.times(-1, first.partials);
        this.radius = Vectors.max(Vectors.of(pull.length, j -> pull[j] > 0 ? pull[j] / first.curvature(j) : 0));
        this.steepest = tournament();
    }

    private KineticTournament tournament() {
        KineticTournament fresh = new KineticTournament(new double[pull.length], pull);
        fresh.advanceTo(1);
        update = j -> fresh.set(j, -gradient.partials[j] - pull[j]);
        return fresh;
    }

    @Override
    public void step() {
        int j = steepest.winner();
        boolean downhill = steepest.best() > 0;
        double share = 2.0 / (steps++ + 2);
        t /= share < 1 ? 1 - share : 1;
        if (downhill) {
            gradient.move(j, share * radius * t, update);
        }
        steepest.advanceTo(t);
    }

    @Override
    public double[] review() {
        double[] x = Vectors.times(1 / t, gradient.x);
        double outward = -Vectors.dot(x, Vectors.of(x.length, j -> (gradient.partials[j] + pull[j]) / t - pull[j]));
        double inside = radius * Math.max(0, steepest.best() / t) - outward;
        if (outward > inside) {
            radius *= Math.sqrt(2);
            gradient = atZero.get();
            steepest = tournament();
            t = 1;
            steps = 0;
        }
        return x;
    }

    @Override
    public long touched() {
        return gradient.touched + steepest.touched;
    }
}
