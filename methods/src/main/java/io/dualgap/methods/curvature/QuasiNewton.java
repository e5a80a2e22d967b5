package io.dualgap.methods.curvature;

import io.dualgap.methods.Method;
import io.dualgap.methods.gradient.StepRule;
import io.dualgap.methods.gradient.StepRules;
import io.dualgap.methods.linalg.Vectors;
import io.dualgap.methods.smooth.Descent;
import io.dualgap.methods.smooth.Evaluation;
import io.dualgap.methods.smooth.SmoothProblem;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * x ← x − t H ∇f(x), where each step s and gradient change y corrects the dense matrix H so that Hy = s. Near a minimum
 * of a strongly convex function the rate is superlinear. H is reset if it stops giving a direction of descent, which
 * the two updates of rank one allow. See Kornilov's lectures (MIPT, 2025).
 */
public enum QuasiNewton implements Method<SmoothProblem> {
    /** The one symmetric update of rank one. */
    SR1,
    /** The least change to H⁻¹, which is not symmetric. */
    BROYDEN,
    /**
     * The least symmetric change to H⁻¹, in a weighted norm. It recovers slowly from a poor step, so it searches well.
     */
    DFP,
    /** The least symmetric change to H. */
    BFGS;

    /** An update is skipped if its denominator is below this share of the product of its factors' lengths. */
    private static final double LEAST_COSINE = 1e-8;

    @Override
    public Run start(SmoothProblem problem) {
        StepRule rule = this == DFP ? StepRules.flat(problem, 0.1) : StepRules.wolfe(problem);
        return new Descent(problem) {
            private double @Nullable [][] inverse;

            @Override
            public boolean step() {
                Evaluation from = current;
                double[] downhill = Vectors.times(-1, from.gradient());
                double[][] h = inverse;
                if (!moveTo(rule.along(from, h == null ? downhill : times(h, downhill)))) {
                    inverse = null;
                    return h != null;
                }
                double[] s = Vectors.minus(current.point(), from.point());
                double[] y = Vectors.minus(current.gradient(), from.gradient());
                inverse = h == null ? scaledIdentity(s, y) : h;
                update(inverse, s, y);
                return true;
            }
        };
    }

    private static double[][] scaledIdentity(double[] s, double[] y) {
        double scale = Vectors.dot(s, y) > 0 ? Vectors.dot(s, y) / Vectors.dot(y, y) : 1;
        return IntStream.range(0, s.length)
                .mapToObj(j -> Vectors.times(scale, Vectors.unit(s.length, j)))
                .toArray(double[][]::new);
    }

    private void update(double[][] h, double[] s, double[] y) {
        double[] hy = times(h, y);
        double[] miss = Vectors.minus(s, hy);
        switch (this) {
            case SR1 -> addOuter(h, miss, miss, reciprocal(miss, y));
            case BROYDEN -> addOuter(h, miss, Vectors.combination(s, h), reciprocal(s, hy));
            case DFP -> {
                addOuter(h, hy, hy, reciprocal(s, y) > 0 ? -reciprocal(y, hy) : 0);
                addOuter(h, s, s, Math.max(0, reciprocal(s, y)));
            }
            case BFGS -> {
                double rho = Math.max(0, reciprocal(s, y));
                addOuter(h, miss, s, rho);
                addOuter(h, s, Vectors.plus(miss, -rho * Vectors.dot(miss, y), s), rho);
            }
        }
    }

    private static double reciprocal(double[] a, double[] b) {
        double product = Vectors.dot(a, b);
        return Math.abs(product) > LEAST_COSINE * Vectors.norm(a) * Vectors.norm(b) ? 1 / product : 0;
    }

    private static void addOuter(double[][] h, double[] left, double[] right, double factor) {
        for (int i = 0; i < h.length; i++) {
            Vectors.addScaled(h[i], factor * left[i], right);
        }
    }

    private static double[] times(double[][] h, double[] vector) {
        return Vectors.of(h.length, i -> Vectors.dot(h[i], vector));
    }
}
