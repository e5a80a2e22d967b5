package io.dualgap.traffic.screening;

import io.dualgap.methods.linalg.ConjugateGradients;
import io.dualgap.methods.linalg.Vectors;
import java.util.Arrays;
import java.util.function.UnaryOperator;

/** Fills a slot's missing readings with the most probable values, given the slots near by and conservation. */
final class GapFilling {
    private static final int MAX_STEPS = 300;

    /** A filled gap is never zero, which would shut its pairs. */
    private static final double LEAST_SHARE = 1e-2;

    private GapFilling() {}

    /**
     * Minimises Σ (change / spread)² over the gaps plus Σ (imbalance / its noise)² over the nodes.
     *
     * @param typical each row's level over the whole series, for long gaps; a row that is NaN there stays NaN
     */
    static double[] filled(
            double[] readings, ExpectedLoads expected, double[] typical, Conservation law, double noise) {
        int[] gaps = Vectors.where(readings.length, row -> Double.isNaN(readings[row]) && !Double.isNaN(typical[row]));
        if (gaps.length == 0) {
            return readings;
        }
        double[] filled = readings.clone();
        double[] spreads = new double[gaps.length];
        for (int k = 0; k < gaps.length; k++) {
            boolean near = !Double.isNaN(expected.levels()[gaps[k]]);
            filled[gaps[k]] = near ? expected.levels()[gaps[k]] : typical[gaps[k]];
            spreads[k] =
                    near ? Math.max(expected.spreads()[gaps[k]], LEAST_SHARE * typical[gaps[k]]) : typical[gaps[k]];
        }
        double[] surplus = new double[law.nodes() + 1];
        double[] variances = new double[surplus.length];
        for (int row = 0; row < filled.length; row++) {
            surplus[law.heads()[row]] += filled[row];
            surplus[law.tails()[row]] -= filled[row];
            variances[law.heads()[row]] += noise * noise * filled[row] * filled[row];
            variances[law.tails()[row]] += noise * noise * filled[row] * filled[row];
        }
        // A row for each node that can be checked, and a column for each gap in units of its spread.
        double[] weights = new double[surplus.length];
        Arrays.setAll(weights, node -> node < law.nodes() && variances[node] > 0 ? 1 / variances[node] : 0);
        UnaryOperator<double[]> pull = imbalance -> Vectors.of(
                gaps.length,
                k -> spreads[k]
                        * (weighed(imbalance, weights, law.heads()[gaps[k]])
                                - weighed(imbalance, weights, law.tails()[gaps[k]])));
        UnaryOperator<double[]> normal = changes -> {
            double[] imbalance = new double[surplus.length];
            for (int k = 0; k < gaps.length; k++) {
                imbalance[law.heads()[gaps[k]]] += spreads[k] * changes[k];
                imbalance[law.tails()[gaps[k]]] -= spreads[k] * changes[k];
            }
            return Vectors.plus(changes, 1, pull.apply(imbalance));
        };
        double[] changes = ConjugateGradients.solve(normal, double[]::clone, pull.apply(surplus), 1e-7, MAX_STEPS);
        for (int k = 0; k < gaps.length; k++) {
            double least = LEAST_SHARE * (filled[gaps[k]] > 0 ? filled[gaps[k]] : typical[gaps[k]]);
            filled[gaps[k]] = Math.max(least, filled[gaps[k]] - spreads[k] * changes[k]);
        }
        return filled;
    }

    private static double weighed(double[] imbalance, double[] weights, int node) {
        return weights[node] > 0 ? weights[node] * imbalance[node] : 0;
    }
}
