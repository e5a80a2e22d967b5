package io.dualgap.methods.loss;

import io.dualgap.methods.kernel.Exponential;
import io.dualgap.methods.linalg.Vectors;

/** ln Σ e^z − z[y], for a class y from 0. The slope is the class probabilities, less one at y. */
public record Multinomial(int width) implements RowLoss {
    private static final int MAX_NEWTON_STEPS = 50;

    @Override
    public double value(double[] z, double y, double[] slope) {
        double value = softmax(z, slope) - z[(int) y];
        slope[(int) y] -= 1;
        return value;
    }

    /** Writes the probabilities, and returns ln Σ e^z. */
    public static double softmax(double[] z, double[] probabilities) {
        double top = z[0];
        for (double each : z) {
            top = Math.max(top, each);
        }
        double sum = 0;
        for (int c = 0; c < z.length; c++) {
            probabilities[c] = Exponential.of(z[c] - top);
            sum += probabilities[c];
        }
        Vectors.scale(probabilities, 1 / sum);
        return top + Math.log(sum);
    }

    private static double probability(double[] slope, double y, int c) {
        return c == (int) y ? slope[c] + 1 : slope[c];
    }

    @Override
    public void curve(double[] z, double y, double[] slope, double[] vector) {
        double mean = Vectors.dot(slope, vector) + vector[(int) y];
        for (int c = 0; c < width; c++) {
            vector[c] = probability(slope, y, c) * (vector[c] - mean);
        }
    }

    /** No eigenvalue exceeds twice the greatest variance p (1 − p), which is at most the chance of error. */
    @Override
    public double stiffness(double[] z, double y, double[] slope) {
        double top = 0;
        for (int c = 0; c < width; c++) {
            top = Math.max(top, probability(slope, y, c));
        }
        return ScalarLoss.clamp(Math.min(2 * top, -3 * slope[(int) y]), 1e-12, 0.5);
    }

    @Override
    public double conjugate(double[] alpha, double y) {
        double sum = 0;
        for (int c = 0; c < width; c++) {
            sum += ScalarLoss.xLogX(probability(alpha, y, c));
        }
        return sum;
    }

    /** Solves v + q softmax(v) = b by damped Newton steps. The Jacobian is a diagonal less a term of rank one. */
    @Override
    public void ascend(double[] z, double y, double q, double[] alpha) {
        double[] b = Vectors.plus(z, q, alpha);
        b[(int) y] += q;
        double[] v = z.clone();
        double[] p = alpha;
        double[] step = new double[width];
        double size = 1;
        for (int k = 0; k < MAX_NEWTON_STEPS && size > 1e-6; k++) {
            softmax(v, p);
            double above = 0;
            double below = 0;
            for (int c = 0; c < width; c++) {
                step[c] = (b[c] - v[c] - q * p[c]) / (1 + q * p[c]);
                above += p[c] * step[c];
                below += p[c] / (1 + q * p[c]);
            }
            size = 0;
            for (int c = 0; c < width; c++) {
                step[c] += q * p[c] / (1 + q * p[c]) * above / below;
                size = Math.max(size, Math.abs(step[c]));
            }
            Vectors.addScaled(v, size < 0.1 ? 1 : Math.log1p(2 * size) / (2 * size), step);
        }
        value(v, y, alpha);
    }

    @Override
    public double recession(double[] z, double y) {
        double lead = Double.POSITIVE_INFINITY;
        for (int c = 0; c < width; c++) {
            lead = c == (int) y ? lead : Math.min(lead, z[(int) y] - z[c]);
        }
        return lead;
    }

    @Override
    public Shape shape() {
        return Shape.EXPONENTIAL;
    }

    @Override
    public double greatestCurvature() {
        return 0.5;
    }
}
