package io.dualgap.methods.dual;

import io.dualgap.methods.Certificate;
import io.dualgap.methods.Iterate;
import io.dualgap.methods.linalg.Vectors;
import io.dualgap.methods.smooth.Evaluation;
import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import java.util.Map;

/**
 * The primal point Σ weights[k] · x(points[k]), held as the dual points whose responses it averages.
 *
 * @param weights positive, and summing to one
 */
public record PrimalAverage(double[][] points, double[] weights) implements Serializable {
    /** The primal point that an iterate's certificate speaks of. */
    public static PrimalAverage of(Iterate iterate) {
        return iterate instanceof Certified averaged ? averaged.average() : at(iterate.point());
    }

    /** A dual point whose certificate speaks of an average. */
    record Certified(double[] point, Certificate certificate, PrimalAverage average, Map<String, Double> details)
            implements Iterate {
        @Override
        public Iterate withCertificate(Certificate fuller) {
            return new Certified(point, fuller, average, details);
        }
    }

    /** Certifies a weighted average of the responses to evaluated points, by the dual value at {@code best}. */
    public static Iterate certified(DualProblem problem, List<Evaluation> points, double[] weights, Evaluation best) {
        DualProblem.Response response = problem.responseAt(points.get(0));
        double total = weights[0];
        for (int k = 1; k < weights.length; k++) {
            total += weights[k];
            response = response.blend(weights[k] / total, problem.responseAt(points.get(k)));
        }
        PrimalAverage average =
                new PrimalAverage(points.stream().map(Evaluation::point).toArray(double[][]::new), weights);
        return new Certified(best.point(), problem.certify(response, best.value()), average, Map.of());
    }

    /** The response to one dual point. */
    public static PrimalAverage at(double[] point) {
        return new PrimalAverage(new double[][] {point}, new double[] {1});
    }

    PrimalAverage blend(double share, double[] point) {
        double[][] morePoints = Arrays.copyOf(points, points.length + 1);
        double[] moreWeights = Arrays.copyOf(Vectors.times(1 - share, weights), points.length + 1);
        morePoints[points.length] = point;
        moreWeights[points.length] = share;
        return new PrimalAverage(morePoints, moreWeights);
    }
}
