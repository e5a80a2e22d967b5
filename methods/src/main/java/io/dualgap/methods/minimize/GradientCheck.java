package io.dualgap.methods.minimize;

import io.dualgap.methods.linalg.Differences;
import io.dualgap.methods.linalg.Vectors;
import java.util.Locale;

/** Compares a function's gradient at a point with central differences of its values. */
public final class GradientCheck {
    private final double[] claimed;
    private final double[] measured;
    private final double[] errors;

    private GradientCheck(double[] claimed, double[] measured) {
        double floor = 1e-3 * Math.max(Vectors.norm(claimed), Vectors.norm(measured));
        this.claimed = claimed;
        this.measured = measured;
        this.errors = Vectors.of(claimed.length, j -> {
            double error = claimed[j] == measured[j]
                    ? 0
                    : Math.abs(claimed[j] - measured[j]) / Math.max(floor, Math.abs(measured[j]));
            return Double.isNaN(error) ? Double.POSITIVE_INFINITY : error;
        });
    }

    /** Calls the function twice for each variable. Choose a point that is at no kink and no minimum. */
    public static GradientCheck of(ConvexFunction function, double[] point) {
        double[] claimed = new double[point.length];
        function.evaluate(point.clone(), claimed);
        return new GradientCheck(claimed, Differences.gradient(x -> function.evaluate(x, new double[x.length]), point));
    }

    /** The variable whose derivative is furthest off. */
    public int worstVariable() {
        return Vectors.argMax(errors);
    }

    /** Its error, relative to the derivative or to a thousandth of the gradient. A correct one is below about 1e-6. */
    public double relativeError() {
        return errors[worstVariable()];
    }

    @Override
    public String toString() {
        int j = worstVariable();
        return String.format(
                Locale.ROOT,
                "variable %d: the gradient says %.8g and the values %.8g, a relative error of %.1e",
                j,
                claimed[j],
                measured[j],
                errors[j]);
    }
}
