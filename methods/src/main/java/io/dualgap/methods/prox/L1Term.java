package io.dualgap.methods.prox;

import io.dualgap.methods.linalg.Vectors;
import java.io.Serializable;

/**
 * The term Σ λⱼ|xⱼ| of an otherwise smooth objective.
 *
 * @param weights λ, or empty if there is no such term
 */
public record L1Term(double[] weights) implements ProxTerm, Serializable {
    public static final L1Term NONE = new L1Term(new double[0]);

    public boolean isNone() {
        return weights.length == 0;
    }

    @Override
    public double value(double[] x) {
        double sum = 0;
        for (int j = 0; j < weights.length; j++) {
            sum += weights[j] * Math.abs(x[j]);
        }
        return sum;
    }

    @Override
    public double[] prox(double[] point, double step) {
        return isNone() ? point : prox(point, Vectors.filled(point.length, step));
    }

    @Override
    public double[] prox(double[] point, double[] steps) {
        return isNone() ? point : Vectors.of(point.length, j -> Lasso.shrink(point[j], steps[j] * weights[j]));
    }

    /** The term's derivative along a direction, on leaving x. */
    public double slope(double[] x, double[] direction) {
        double sum = 0;
        for (int j = 0; j < weights.length; j++) {
            sum += weights[j] * (x[j] == 0 ? Math.abs(direction[j]) : Math.signum(x[j]) * direction[j]);
        }
        return sum;
    }

    /** The whole objective's subgradient of least norm, given the smooth part's gradient. */
    public double[] steepest(double[] x, double[] gradient) {
        double[] result = gradient.clone();
        for (int j = 0; j < weights.length; j++) {
            result[j] =
                    x[j] == 0 ? Lasso.shrink(gradient[j], weights[j]) : gradient[j] + Math.signum(x[j]) * weights[j];
        }
        return result;
    }

    /** Returns the vector without the coordinates in which the step is zero and the term has a kink. */
    public double[] alongside(double[] step, double[] vector) {
        double[] result = vector.clone();
        for (int j = 0; j < weights.length; j++) {
            result[j] = weights[j] > 0 && step[j] == 0 ? 0 : result[j];
        }
        return result;
    }

    /** Cuts a step so that no coordinate crosses zero, or leaves it against the sign of {@code side}. */
    public double[] confine(double[] x, double[] step, double[] side) {
        double[] result = step.clone();
        for (int j = 0; j < weights.length; j++) {
            if (weights[j] > 0 && (x[j] + step[j]) * (x[j] == 0 ? side[j] : x[j]) <= 0) {
                result[j] = -x[j];
            }
        }
        return result;
    }
}
