package io.dualgap.methods.nonsmooth;

import io.dualgap.methods.Iterate;
import io.dualgap.methods.Method;
import io.dualgap.methods.linalg.Vectors;
import io.dualgap.methods.smooth.Descent;
import io.dualgap.methods.smooth.SmoothProblem;

/**
 * A step for each coordinate: xᵢ ← prox(xᵢ − D vᵢ / √Gᵢ), where G gathers squared gradients and v is the gradient or
 * its running mean. AdaGrad's error falls as 3M Σ Dᵢ / 2√k. The others forget, so their steps do not shrink by
 * themselves and they have no such guarantee; here D is halved whenever a number of steps brings no better point. See
 * Kornilov's lectures (MIPT, 2025).
 */
public enum AdaptiveMoments implements Method<SmoothProblem> {
    /** G is the sum. */
    ADAGRAD(0, 1, 0),
    /** G is a running mean. */
    RMSPROP(0, 0.99, 0),
    /** Both are running means, corrected for their start at zero. */
    ADAM(0.9, 0.999, 0),
    /** Adam, with a pull toward zero that bypasses G. The pull fades with D, or it would change the problem. */
    ADAMW(0.9, 0.999, 0.01);

    private static final int PATIENCE = 30;

    /** Where G is a mean, each coordinate moves about D a step, so D starts at this share of the reach. */
    private static final double SHARE_OF_REACH = 0.05;

    private final double memory;
    private final double squaresMemory;
    private final double decay;

    AdaptiveMoments(double memory, double squaresMemory, double decay) {
        this.memory = memory;
        this.squaresMemory = squaresMemory;
        this.decay = decay;
    }

    @Override
    public Run start(SmoothProblem problem) {
        boolean sums = this == ADAGRAD;
        return new Descent(problem) {
            private final Incumbent incumbent = new Incumbent(problem, current);
            private double[] mean = new double[current.point().length];
            private double[] squares = new double[mean.length];
            private double fading = 1;
            private int steps;
            private int fruitless;

            @Override
            public Iterate current() {
                return incumbent.certified();
            }

            @Override
            public boolean step() {
                double[] gradient = current.gradient();
                steps++;
                mean = Vectors.blend(gradient, memory, mean);
                squares = Vectors.plus(
                        Vectors.times(squaresMemory, squares),
                        sums ? 1 : 1 - squaresMemory,
                        Vectors.multiply(gradient, gradient));
                double stride = fading * problem.reach() * (sums ? 1 : SHARE_OF_REACH);
                double seen = memory > 0 ? 1 - Math.pow(squaresMemory, steps) : 1;
                double[] lengths =
                        Vectors.of(mean.length, j -> squares[j] > 0 ? stride / Math.sqrt(squares[j] / seen) : 0);
                double[] shrunk = Vectors.times(1 - decay * SHARE_OF_REACH * fading * fading, current.point());
                incumbent.weigh(current, fading);
                current = problem.evaluate(problem.term()
                        .prox(
                                Vectors.plus(
                                        shrunk, -1 / (1 - Math.pow(memory, steps)), Vectors.multiply(lengths, mean)),
                                lengths));
                fruitless = incumbent.offer(current) ? 0 : fruitless + 1;
                if (!sums && fruitless == PATIENCE) {
                    fading /= 2;
                    fruitless = 0;
                }
                return true;
            }
        };
    }
}
