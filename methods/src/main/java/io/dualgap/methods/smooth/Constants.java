package io.dualgap.methods.smooth;

/**
 * What is known of a function. Each is NaN if it is not, except the two errors, which are then 0.
 *
 * @param smoothness L, the Lipschitz constant of the gradient
 * @param strongConvexity μ, in the 2-norm
 * @param lipschitz M, a bound on the norm of every gradient
 * @param radius R, a bound on the distance from the start to a minimum
 * @param least the minimum, or a number below it
 * @param valueError δ: a value may be this far below the truth, as long as its tangent plane stays below the function
 * @param gradientError Δ: a gradient may be this far from the truth
 */
public record Constants(
        double smoothness,
        double strongConvexity,
        double lipschitz,
        double radius,
        double least,
        double valueError,
        double gradientError) {
    static final Constants UNKNOWN = withRadius(Double.NaN);

    static Constants withRadius(double radius) {
        return new Constants(Double.NaN, Double.NaN, Double.NaN, radius, Double.NaN, 0, 0);
    }

    /** Those of the function plus weight · ‖x − start‖² / 2. */
    public Constants regularised(double weight) {
        return new Constants(
                smoothness + weight, convexity() + weight, Double.NaN, radius, least, valueError, gradientError);
    }

    /** μ, or 0 if it is not known. */
    public double convexity() {
        return strongConvexity > 0 ? strongConvexity : 0;
    }
}
