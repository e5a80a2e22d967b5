package io.dualgap.methods.audit;

import io.dualgap.methods.linalg.DoubleDouble;
import io.dualgap.methods.linalg.Vectors;

/**
 * The scales on which a primal problem's objective and coefficients are judged. A coefficient's own scale is its size,
 * or if that is less, its unit.
 *
 * @param units for each coefficient, the change that moves some prediction by the labels' ordinary spread
 * @param centres what was subtracted from each column, which the intercept in column 0 makes up for
 * @param linear whether predictions are in the labels' units, so that a huge one's rounding reaches every coefficient
 */
public record Units(Yardstick yardstick, double[] units, double[] centres, boolean linear) {
    /** No unit is less than this share of what cancels against it, which rounding alone would move it by. */
    private static final double LEAST_SHARE = 1e-12;

    /** An output's intercept on the columns as they were given. */
    public static DoubleDouble intercept(double[] point, double[] centres, int output) {
        int width = point.length / centres.length;
        DoubleDouble intercept = DoubleDouble.of(point[output]);
        for (int j = 1; j < centres.length; j++) {
            if (centres[j] != 0) {
                intercept = intercept.minus(DoubleDouble.of(centres[j]).times(point[j * width + output]));
            }
        }
        return intercept;
    }

    private int width() {
        return units.length / centres.length;
    }

    /** The most that a move changes one coefficient, over that coefficient's own scale. */
    public double error(double[] x, double[] move, double[] curvatures) {
        double[] roots = Vectors.power(curvatures, 0.5);
        double largest = Vectors.norm(Vectors.multiply(x, roots), Double.POSITIVE_INFINITY);
        double worst = 0;
        for (int k = 0; k < x.length; k++) {
            double least = Math.max(units[k], linear && roots[k] > 0 ? LEAST_SHARE * largest / roots[k] : 0);
            worst = Math.max(worst, move[k] == 0 ? 0 : Math.abs(move[k]) / Math.max(Math.abs(x[k]), least));
        }
        for (int c = 0; c < width(); c++) {
            int output = c;
            double shifted = Vectors.norm(Vectors.of(centres.length, j -> centres[j] * x[j * width() + output]), 1);
            double size =
                    Math.max(Math.abs(intercept(x, centres, c).high()), Math.max(units[c], LEAST_SHARE * shifted));
            worst = Math.max(
                    worst,
                    shifted == 0 ? 0 : Math.abs(intercept(move, centres, c).high()) / size);
        }
        return worst;
    }

    /** What it costs to round the intercepts on the columns as they were given. */
    double costOfWriting(QuadraticModel model) {
        double cost = 0;
        for (int c = 0; c < width(); c++) {
            double lost = intercept(model.point(), centres, c).low();
            cost += model.diagonal()[c] * lost * lost / 2;
        }
        return cost;
    }
}
