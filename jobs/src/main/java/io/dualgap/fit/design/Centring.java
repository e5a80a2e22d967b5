package io.dualgap.fit.design;

import io.dualgap.examples.ExampleBatch;
import io.dualgap.methods.linalg.SparseRows;
import io.dualgap.methods.linalg.Vectors;
import io.dualgap.methods.shard.Fold;
import io.dualgap.partitioning.Sums;
import java.io.Serializable;
import java.util.BitSet;
import org.apache.spark.api.java.JavaRDD;

/**
 * Takes their mean from the columns that are mostly that. With an intercept it changes no prediction, and it keeps an
 * offset from swamping the curvature.
 *
 * @param centres what is subtracted from each column
 * @param constant the centred columns that vary only in their last digit, of which nothing is left
 */
public record Centring(double[] centres, BitSet constant) implements Serializable {
    private static final int ULPS_OF_CONSTANT = 4;

    /** A column with an entry this far below its mean is not centred, which would cost that entry its digits. */
    private static final double LEAST_SHARE_OF_MEAN = 1e-7;

    public static Centring none(int columns) {
        return new Centring(new double[columns], new BitSet());
    }

    public static Centring of(JavaRDD<ExampleBatch> parts, ColumnMap columns, double weight) {
        int size = columns.size();
        double[] moments = Sums.inOrder(parts, part -> moments(part, columns), 2 * size);
        double[] means = Vectors.of(size, j -> {
            double mean = moments[j] / weight;
            return j > 0 && 2 * mean * mean > moments[size + j] / weight ? mean : 0;
        });
        Centring centring = none(size);
        if (Vectors.norm(means, Double.POSITIVE_INFINITY) == 0) {
            return centring;
        }
        ColumnMap candidates = ColumnMap.of(columns.columns().filter(column -> means[columns.number(column)] != 0));
        double[] extremes = Sums.inOrder(parts, part -> extremes(part, candidates), Fold.MAX);
        for (int k = 1; k < candidates.size(); k++) {
            int j = columns.number(candidates.column(k));
            double highest = extremes[3 * k];
            double lowest = -extremes[3 * k + 1];

            centring.constant.set(j, highest - lowest <= ULPS_OF_CONSTANT * Math.ulp(highest));
            centring.centres[j] = -extremes[3 * k + 2] < LEAST_SHARE_OF_MEAN * Math.abs(means[j]) ? 0 : means[j];
        }
        return centring;
    }

    /** What is left of a column's value. */
    double centred(int column, double value) {
        return constant.get(column) ? 0 : value - centres[column];
    }

    /** Σ weight · x, then Σ weight · x², for each column. */
    private static double[] moments(ExampleBatch part, ColumnMap columns) {
        double[] sums = new double[2 * columns.size()];
        SparseRows rows = part.rows();
        for (int row = 0; row < part.size(); row++) {
            for (int e = rows.start(row), end = rows.start(row + 1); e < end; e++) {
                int j = columns.number(rows.columns()[e]);
                double weighted = part.weights()[row] * rows.values()[e];
                sums[j] += weighted;
                sums[columns.size() + j] += weighted * rows.values()[e];
            }
        }
        return sums;
    }

    /** For each column, side by side, the greatest x, −x and −|x|. The last is over the entries that are not zero. */
    private static double[] extremes(ExampleBatch part, ColumnMap columns) {
        double[] extremes = Vectors.filled(3 * columns.size(), Double.NEGATIVE_INFINITY);
        double[] values = new double[columns.size()];
        SparseRows rows = part.rows();
        for (int row = 0; row < part.size(); row++) {
            for (int e = rows.start(row), end = rows.start(row + 1); e < end; e++) {
                values[Math.max(0, columns.number(rows.columns()[e]))] = rows.values()[e];
            }
            for (int k = 0; k < values.length; k++) {
                if (part.weights()[row] > 0) {
                    extremes[3 * k] = Math.max(extremes[3 * k], values[k]);
                    extremes[3 * k + 1] = Math.max(extremes[3 * k + 1], -values[k]);
                    extremes[3 * k + 2] =
                            values[k] == 0 ? extremes[3 * k + 2] : Math.max(extremes[3 * k + 2], -Math.abs(values[k]));
                }
                values[k] = 0;
            }
        }
        return extremes;
    }
}
