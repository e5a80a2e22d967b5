package io.dualgap.methods.audit;

import io.dualgap.methods.linalg.SemidefiniteFactor;
import io.dualgap.methods.linalg.Vectors;
import java.util.ArrayList;
import java.util.List;

/** A Hessian's null vectors, made orthonormal in a diagonal metric. */
final class NullSpace {
    /** A vector that shrinks more than this beside the others has lost its digits, and is left out. */
    private static final double LEAST_SHARE = 1e-6;

    private final double[] metric;
    private final List<double[]> basis = new ArrayList<>();

    NullSpace(List<SemidefiniteFactor.Dependence> dependences, double[] metric) {
        this.metric = metric;
        for (SemidefiniteFactor.Dependence dependence : dependences) {
            double before = length(dependence.nullVector());
            if (before > 0) {
                double[] rest = Vectors.minus(dependence.nullVector(), partOfMove(dependence.nullVector()));
                if (length(rest) > LEAST_SHARE * before) {
                    basis.add(Vectors.times(1 / length(rest), rest));
                }
            }
        }
    }

    private double length(double[] vector) {
        return Math.sqrt(Vectors.dot(vector, Vectors.multiply(metric, vector)));
    }

    /** The part of a move that changes nothing. */
    double[] partOfMove(double[] move) {
        return combination(Vectors.multiply(metric, move));
    }

    /** The part of a gradient that no move can cancel. */
    double[] partOfGradient(double[] gradient) {
        return Vectors.multiply(metric, combination(gradient));
    }

    private double[] combination(double[] gradient) {
        double[] sum = new double[gradient.length];
        basis.forEach(vector -> Vectors.addScaled(sum, Vectors.dot(vector, gradient), vector));
        return sum;
    }
}
