package io.dualgap.methods.prox;

import io.dualgap.methods.linalg.Vectors;
import java.util.Arrays;

/** weight · Σ x ln x on the unit simplex, where it is that strongly convex in the 1-norm. */
public record EntropyTerm(double weight) implements ProxTerm {
    @Override
    public double value(double[] x) {
        return weight
                * Arrays.stream(x)
                        .map(share -> share > 0 ? share * Math.log(share) : 0)
                        .sum();
    }

    @Override
    public double[] prox(double[] point, double step) {
        return new PNormGeometry(2, new double[point.length], this).step(point, new double[point.length], step);
    }

    @Override
    public double least(double[] slope) {
        return -weight * Vectors.logSumExp(Vectors.times(-1 / weight, slope));
    }
}
