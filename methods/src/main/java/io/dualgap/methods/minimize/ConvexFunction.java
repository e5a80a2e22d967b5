package io.dualgap.methods.minimize;

/** A convex function with its gradient, or at a kink any subgradient. */
@FunctionalInterface
public interface ConvexFunction {
    /**
     * Returns the value at x, which it must not change.
     *
     * @param gradient all zeros, to be filled in
     */
    double evaluate(double[] x, double[] gradient);
}
