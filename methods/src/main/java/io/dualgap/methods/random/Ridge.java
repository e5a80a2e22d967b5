package io.dualgap.methods.random;

import io.dualgap.methods.linalg.SparseRows;
import io.dualgap.methods.linalg.Vectors;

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

    public Quadratic primal() {
        SparseRows columns = rows.transposed(g.length);
        return new Quadratic(columns, b.length, 1, mu, Vectors.of(g.length, j -> columns.dot(j, b) + mu * g[j]));
    }

    public Quadratic dual() {
        return new Quadratic(rows, g.length, 1 / mu, 1, Vectors.of(b.length, i -> rows.dot(i, g) - b[i]));
    }

    public double[] response(double[] y) {
        double[] x = g.clone();
        for (int i = 0; i < y.length; i++) {
            rows.addTo(i, -y[i] / mu, x);
        }
        return x;
    }
}
