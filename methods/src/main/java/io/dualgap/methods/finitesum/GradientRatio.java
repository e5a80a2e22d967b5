package io.dualgap.methods.finitesum;

import io.dualgap.methods.Certificate;
import java.util.List;

/**
 * What tells a sum with no penalty that a {@link RowAudit} is worth its rounds: the gradient's norm, with each column
 * scaled to unit mean square, over a reference.
 *
 * @param meanSquares for each weight, that of its column
 */
public record GradientRatio(double[] meanSquares, double reference) implements Certifier {
    @Override
    public Certificate certify(double[] point, double objective, double[] gradient, List<DualSums> duals) {
        double norm = norm(gradient);
        return Certificate.ofGradient(objective, norm == 0 ? 0 : norm / reference, 0);
    }

    public double norm(double[] gradient) {
        double sum = 0;
        for (int k = 0; k < gradient.length; k++) {
            sum += meanSquares[k] > 0 ? gradient[k] * gradient[k] / meanSquares[k] : 0;
        }
        return Math.sqrt(sum);
    }
}
