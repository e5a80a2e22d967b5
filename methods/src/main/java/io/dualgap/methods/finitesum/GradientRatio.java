package io.dualgap.methods.finitesum;

import io.dualgap.methods.Certificate;
import java.util.List;

/**
 * The measure for a sum with no penalty, which has no usable duality gap: the gradient's norm, with each column scaled
 * to unit mean square, over a reference.
 *
 * @param meanSquares for each weight, that of its column
 */
public record GradientRatio(double[] meanSquares, double reference) implements Certifier {
    @Override
    public Certificate certify(double[] point, double objective, double[] gradient, List<DualSums> duals) {
        double norm = norm(gradient);
        return new Certificate(objective, Double.NEGATIVE_INFINITY, norm == 0 ? 0 : norm / reference, 0);
    }

    public double norm(double[] gradient) {
        double sum = 0;
        for (int k = 0; k < gradient.length; k++) {
            sum += meanSquares[k] > 0 ? gradient[k] * gradient[k] / meanSquares[k] : 0;
        }
        return Math.sqrt(sum);
    }
}
