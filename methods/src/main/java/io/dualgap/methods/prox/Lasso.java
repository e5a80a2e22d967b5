package io.dualgap.methods.prox;

import io.dualgap.methods.linalg.Cholesky;
import io.dualgap.methods.linalg.SymmetricMatrix;
import io.dualgap.methods.linalg.Vectors;
import java.util.Optional;

/**
 * Minimises ½ xᵀHx + c·x + Σ λⱼ|xⱼ| for a small positive definite H, to rounding. Coordinate sweeps find the support,
 * and a factorisation on the support finishes what they would take for ever to do when H is ill conditioned.
 */
public final class Lasso {
    private static final int MAX_CYCLES = 200;
    private static final int SWEEPS = 4;

    private final SymmetricMatrix h;
    private final double[] c;
    private final double[] lambda;
    private double[] x;

    private Lasso(SymmetricMatrix h, double[] c, double[] lambda, double[] start) {
        this.h = h;
        this.c = c;
        this.lambda = lambda;
        this.x = start.clone();
    }

    public static double[] solve(SymmetricMatrix h, double[] c, double[] lambda, double[] start) {
        Lasso lasso = new Lasso(h, c, lambda, start);
        boolean exactOnSupport = false;
        for (int cycle = 0; cycle < MAX_CYCLES; cycle++) {
            if (!lasso.sweep() && exactOnSupport) {
                break;
            }
            exactOnSupport = lasso.solveOnSupport();
        }
        return lasso.x;
    }

    public static double shrink(double value, double threshold) {
        return value > threshold ? value - threshold : value < -threshold ? value + threshold : 0;
    }

    /** Says whether the support changed. */
    private boolean sweep() {
        double[] gradient = Vectors.plus(h.times(x), 1, c);
        boolean changed = false;
        for (int step = 0; step < SWEEPS * x.length; step++) {
            int j = step % x.length;
            double diagonal = h.get(j, j);
            double next = shrink(diagonal * x[j] - gradient[j], lambda[j]) / diagonal;
            changed |= lambda[j] > 0 && Math.signum(next) != Math.signum(x[j]);
            for (int i = 0; next != x[j] && i < x.length; i++) {
                gradient[i] += (next - x[j]) * h.get(i, j);
            }
            x[j] = next;
        }
        return changed;
    }

    /** Moves toward the minimum with today's signs, dropping each coordinate that reaches zero on the way. */
    private boolean solveOnSupport() {
        while (true) {
            int[] support = Vectors.where(x.length, j -> x[j] != 0 || lambda[j] == 0);
            Optional<Cholesky> factor = Cholesky.of(h.select(support));
            if (factor.isEmpty()) {
                return false;
            }
            double[] gradient = Vectors.plus(h.times(x), 1, c);
            double[] step = factor.get().solve(Vectors.at(support, j -> -gradient[j] - lambda[j] * Math.signum(x[j])));
            double length = 1;
            int blocking = -1;
            for (int i = 0; i < support.length; i++) {
                double reach = -x[support[i]] / step[i];
                if (lambda[support[i]] > 0 && reach > 0 && reach < length) {
                    length = reach;
                    blocking = support[i];
                }
            }
            double[] projected = moved(support, step, 1);
            x = moved(support, step, length);
            if (blocking < 0) {
                return true;
            }
            x[blocking] = 0;
            x = value(projected) < value(x) ? projected : x;
        }
    }

    private double[] moved(int[] support, double[] step, double length) {
        double[] next = x.clone();
        for (int i = 0; i < support.length; i++) {
            int j = support[i];
            next[j] += length * step[i];
            next[j] = lambda[j] > 0 && next[j] * x[j] < 0 ? 0 : next[j];
        }
        return next;
    }

    private double value(double[] point) {
        return Vectors.dot(point, Vectors.plus(c, 0.5, h.times(point))) + new L1Term(lambda).value(point);
    }
}
