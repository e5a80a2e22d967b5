package io.dualgap.methods.random;

import io.dualgap.methods.Iterate;
import io.dualgap.methods.Method;
import io.dualgap.methods.linalg.SparseRows;
import io.dualgap.methods.linalg.Vectors;
import java.util.function.Function;

/**
 * ‖Ax − b‖² / 2 + μ ‖x − g‖² / 2, the thesis's tomogravity model, seen by coordinates from either side. Its dual is
 * ‖Aᵀy‖² / 2μ + ‖y‖² / 2 − (Ag − b) · y, and x = g − Aᵀy / μ.
 */
public record Ridge(SparseRows rows, double[] b, double mu, double[] g) {
    public double evaluate(double[] x, double[] gradient) {
        double[] offset = Vectors.minus(x, g);
        double value = mu * Vectors.dot(offset, offset) / 2;
        Vectors.addScaled(gradient, mu, offset);
        for (int i = 0; i < b.length; i++) {
            double residual = rows.dot(i, x) - b[i];
            value += residual * residual / 2;
            rows.addTo(i, residual, gradient);
        }
        return value;
    }

    /** Runs {@link AcceleratedCoordinates} on the columns. The certifier is given x. */
    public Method.Run onPrimal(double[] start, Function<double[], Iterate> certifier, long seed) {
        SparseRows columns = rows.transposed(g.length);
        return new AcceleratedCoordinates(
                new Quadratic(columns, b.length, 1, mu, Vectors.of(g.length, j -> columns.dot(j, b) + mu * g[j])),
                start,
                certifier,
                seed);
    }

    /** Likewise on the rows, which needs μ above 0. */
    public Method.Run onDual(Function<double[], Iterate> certifier, long seed) {
        Quadratic dual = new Quadratic(rows, g.length, 1 / mu, 1, Vectors.of(b.length, i -> rows.dot(i, g) - b[i]));
        return new AcceleratedCoordinates(dual, new double[b.length], y -> certifier.apply(response(y)), seed);
    }

    private double[] response(double[] y) {
        double[] x = g.clone();
        for (int i = 0; i < y.length; i++) {
            rows.addTo(i, -y[i] / mu, x);
        }
        return x;
    }
}
