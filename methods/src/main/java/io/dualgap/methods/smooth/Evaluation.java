package io.dualgap.methods.smooth;

import io.dualgap.methods.Certificate;
import io.dualgap.methods.Iterate;
import io.dualgap.methods.linalg.Vectors;

/** A smooth function's value and gradient at a point, and the certificate that the same pass gave. */
public record Evaluation(double[] point, double value, double[] gradient, Certificate certificate) implements Iterate {
    public boolean isFinite() {
        return Double.isFinite(value) && Vectors.isFinite(gradient);
    }
}
