package io.dualgap.methods.prox;

import io.dualgap.methods.linalg.Roots;
import io.dualgap.methods.linalg.Vectors;
import java.util.function.DoubleFunction;
import java.util.function.DoubleUnaryOperator;

/**
 * The divergence of d(x) = ‖x − centre‖ₚ² / 2(p − 1), for 1 &lt; p ≤ 2. With p near 1 it suits the simplex as the
 * entropy does, and unlike the entropy it can be centred anywhere, so restarts work (Gasnikov's thesis, example 3b).
 *
 * @param term none, the unit {@link Simplex}, or an {@link EntropyTerm}
 */
public record PNormGeometry(double p, double[] centre, ProxTerm term) implements Geometry {
    /** The p whose norm is within a constant of the 1-norm. */
    public static double nearOne(int dimension) {
        double twiceLog = Math.max(2, 2 * Math.log(dimension));
        return twiceLog / (twiceLog - 1);
    }

    @Override
    public double[] step(double[] from, double[] gradient, double length) {
        double[] pull =
                Vectors.plus(Vectors.times(1 / (p - 1), mirrored(Vectors.minus(from, centre), p)), -length, gradient);
        if (term.equals(L1Term.NONE)) {
            return Vectors.plus(centre, p - 1, mirrored(pull, p / (p - 1)));
        }
        double entropy = term instanceof EntropyTerm weighted ? length * weighted.weight() : 0;
        // The optimum is separable once two numbers are fixed: the simplex's multiplier, and ‖x − centre‖ₚ^(2 − p).
        DoubleUnaryOperator excess = log -> {
            double distance = Vectors.norm(Vectors.minus(onSimplex(pull, log, entropy), centre), p);
            return log - (2 - p) * Math.log(Double.MIN_NORMAL + distance);
        };
        return onSimplex(pull, p == 2 ? 0 : Roots.ofIncreasing(excess, 0, 1), entropy);
    }

    /** The gradient of ‖z‖² / 2 in the given norm. */
    private static double[] mirrored(double[] z, double power) {
        double norm = Vectors.norm(z, power);
        return Vectors.of(
                z.length, j -> norm == 0 ? 0 : Math.copySign(norm * Math.pow(Math.abs(z[j]) / norm, power - 1), z[j]));
    }

    private double[] onSimplex(double[] pull, double logStiffness, double entropy) {
        double stiffness = Math.exp(logStiffness) / (p - 1);
        DoubleFunction<double[]> response =
                multiplier -> Vectors.of(pull.length, j -> share(centre[j], pull[j] - multiplier, stiffness, entropy));
        double[] x = response.apply(Roots.ofIncreasing(
                multiplier -> 1 - Vectors.sum(response.apply(multiplier)), Vectors.max(pull), stiffness + entropy));
        return Vectors.times(1 / Vectors.sum(x), x);
    }

    /** The x from 0 to 2 with stiffness · (x − centre)^(p − 1) + entropy · ln x = pull, the power keeping its sign. */
    private double share(double ownCentre, double pull, double stiffness, double entropy) {
        if (entropy == 0) {
            return Math.max(
                    0, Math.min(2, ownCentre + Math.copySign(Math.pow(Math.abs(pull) / stiffness, 1 / (p - 1)), pull)));
        }
        DoubleUnaryOperator excess = log -> {
            double offset = Math.exp(log) - ownCentre;
            return stiffness * Math.copySign(Math.pow(Math.abs(offset), p - 1), offset) + entropy * log - pull;
        };
        return excess.applyAsDouble(Math.log(2)) <= 0 ? 2 : Math.exp(Roots.ofIncreasing(excess, Math.log(2), 4));
    }

    @Override
    public double squaredNorm(double[] move) {
        return Math.pow(Vectors.norm(move, p), 2);
    }

    @Override
    public double squaredDualNorm(double[] gradient) {
        return Math.pow(Vectors.norm(gradient, p / (p - 1)), 2);
    }

    @Override
    public double stretch() {
        return 1 / (p - 1);
    }
}
