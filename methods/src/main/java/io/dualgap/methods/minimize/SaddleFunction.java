package io.dualgap.methods.minimize;

/** A function that is convex in x and concave in y, with both gradients. */
@FunctionalInterface
public interface SaddleFunction {
    /** Returns the value, and fills in the gradients, which come as zeros. */
    double evaluate(double[] x, double[] y, double[] gradientX, double[] gradientY);
}
