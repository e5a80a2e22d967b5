package io.dualgap.methods.dual;

import io.dualgap.methods.Iterate;
import io.dualgap.methods.linalg.Vectors;
import java.io.Serializable;
import java.util.Arrays;

/**
 * The primal point Σ weights[k] · x(points[k]), held as the dual points whose responses it averages.
 *
 * @param weights positive, and summing to one
 */
public record PrimalAverage(double[][] points, double[] weights) implements Serializable {
    /** The primal point that an iterate's certificate speaks of. */
    public static PrimalAverage of(Iterate iterate) {
        return iterate instanceof FastGradient.Averaged averaged ? averaged.average() : at(iterate.point());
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
