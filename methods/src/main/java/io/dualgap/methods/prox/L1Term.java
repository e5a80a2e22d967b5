package io.dualgap.methods.prox;

import io.dualgap.methods.linalg.L1Norm;
import io.dualgap.methods.linalg.Lasso;
import io.dualgap.methods.linalg.Vectors;

/** An {@link L1Norm} as a term. */
public record L1Term(L1Norm norm) implements ProxTerm {
    /** No term at all. */
    public static final ProxTerm NONE = new L1Term(L1Norm.NONE);

    @Override
    public double value(double[] x) {
        return norm.value(x);
    }

    @Override
    public double[] prox(double[] point, double step) {
        return norm.isNone() ? point : prox(point, Vectors.filled(point.length, step));
    }

    @Override
    public double[] prox(double[] point, double[] steps) {
        return norm.isNone()
                ? point
                : Vectors.of(point.length, j -> Lasso.shrink(point[j], steps[j] * norm.weights()[j]));
    }
}
