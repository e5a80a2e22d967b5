package io.dualgap.methods.linalg;

import java.util.function.UnaryOperator;

/** Preconditioned conjugate gradients for a positive definite system. */
public final class ConjugateGradients {
    private ConjugateGradients() {}

    /**
     * Solves Mx = b from x = 0, until the residual's preconditioned norm has shrunk by {@code reduction}. Every iterate
     * has x · b > 0, so stopping early still gives a descent direction.
     */
    public static double[] solve(
            UnaryOperator<double[]> matrix,
            UnaryOperator<double[]> preconditioner,
            double[] b,
            double reduction,
            int maxProducts) {
        double[] x = new double[b.length];
        double[] residual = b.clone();
        double[] direction = preconditioner.apply(residual);
        double energy = Vectors.dot(residual, direction);
        double target = reduction * reduction * energy;
        for (int k = 0; k < maxProducts && energy > target; k++) {
            double[] product = matrix.apply(direction);
            double curvature = Vectors.dot(direction, product);
            if (!(curvature > 0)) {
                return k == 0 ? direction : x;
            }
            Vectors.addScaled(x, energy / curvature, direction);
            Vectors.addScaled(residual, -energy / curvature, product);
            double[] preconditioned = preconditioner.apply(residual);
            double nextEnergy = Vectors.dot(residual, preconditioned);
            direction = Vectors.plus(preconditioned, nextEnergy / energy, direction);
            energy = nextEnergy;
        }
        return x;
    }
}
