package io.dualgap.methods.audit;

import io.dualgap.methods.linalg.ExtendedMatrix;
import io.dualgap.methods.linalg.ExtendedVector;
import io.dualgap.methods.linalg.SemidefiniteFactor;
import java.util.Optional;

/**
 * The smooth part of an objective to second order about a point.
 *
 * @param gradientTerms for each entry of the gradient, the size of the terms that were summed to it
 * @param diagonal the Hessian's
 * @param hessian the whole Hessian, if it was formed
 */
public record QuadraticModel(
        double[] point,
        Value value,
        ExtendedVector gradient,
        double[] gradientTerms,
        double[] diagonal,
        Optional<Hessian> hessian) {
    /** The most by which rounding to a double changes a number, with a margin of two. */
    static final double ULP = Math.ulp(1.0);

    /**
     * The objective at the point. With h a row's curvature:
     *
     * @param objective with any L1 term
     * @param least a constant that it cannot fall below, or −∞
     * @param predictions Σ h (a · x)²
     * @param terms Σ h (|a| · |x|)², which is larger where the terms of a prediction cancel
     */
    public record Value(double objective, double least, double predictions, double terms) {
        /** What it costs where no terms cancel, which is also what reading the input's numbers did. */
        public double inputResolution() {
            return ULP * ULP * predictions / 2;
        }

        /** What rounding the point may cost. */
        public double resolution() {
            return ULP * ULP * terms / 2;
        }
    }

    /**
     * A formed Hessian.
     *
     * @param beyondKinks the curvature that rows in a flat stretch of their loss would show to a longer step
     */
    public record Hessian(
            ExtendedMatrix matrix, Optional<ExtendedMatrix> beyondKinks, SemidefiniteFactor.Accuracy accuracy) {
        public Hessian with(ExtendedMatrix other) {
            return new Hessian(other, beyondKinks, accuracy);
        }
    }

    public QuadraticModel with(Hessian other) {
        return new QuadraticModel(point, value, gradient, gradientTerms, other.matrix.diagonal(), Optional.of(other));
    }
}
