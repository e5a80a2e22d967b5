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

    /** Σ weight · x and Σ weight · x², for each column. */
    private record Moments(double[] first, double[] second) implements Serializable {
        Moments(int columns) {
            this(new double[columns], new double[columns]);
        }
    }

    /** For each column the greatest x, −x and −|x|. The last is over the entries that are not zero. */
    private record Extremes(double[] highest, double[] minusLowest, double[] minusSmallest) implements Serializable {}

    public static Centring none(int columns) {
        return new Centring(new double[columns], new BitSet());
    }

    public static Centring of(JavaRDD<ExampleBatch> parts, ColumnMap columns, double weight) {
        int size = columns.size();
        Moments moments = Sums.inOrder(parts, part -> moments(part, columns), new Moments(size));
        double[] means = Vectors.of(size, j -> {
            double mean = moments.first[j] / weight;
            return j > 0 && 2 * mean * mean > moments.second[j] / weight ? mean : 0;
        });
        Centring centring = none(size);
        if (Vectors.norm(means, Double.POSITIVE_INFINITY) == 0) {
            return centring;
        }
        ColumnMap candidates = ColumnMap.of(columns.columns().filter(column -> means[columns.number(column)] != 0));
        Extremes extremes = Sums.inOrder(parts, part -> extremes(part, candidates), Fold.MAX);
        for (int k = 1; k < candidates.size(); k++) {
            int j = columns.number(candidates.column(k));
            double highest = extremes.highest[k];
            centring.constant.set(j, highest + extremes.minusLowest[k] <= ULPS_OF_CONSTANT * Math.ulp(highest));
            centring.centres[j] = -extremes.minusSmallest[k] < LEAST_SHARE_OF_MEAN * Math.abs(means[j]) ? 0 : means[j];
        }
        return centring;
    }

    /** What is left of a column's value. */
    double centred(int column, double value) {
        return constant.get(column) ? 0 : value - centres[column];
    }

    private static Moments moments(ExampleBatch part, ColumnMap columns) {
        Moments sums = new Moments(columns.size());
        SparseRows rows = part.rows();
        for (int row = 0; row < part.size(); row++) {
            for (int e = rows.start(row), end = rows.start(row + 1); e < end; e++) {
                int j = columns.number(rows.columns()[e]);
                double weighted = part.weights()[row] * rows.values()[e];
                sums.first[j] += weighted;
                sums.second[j] += weighted * rows.values()[e];
            }
        }
        return sums;
    }

    private static Extremes extremes(ExampleBatch part, ColumnMap columns) {
        double[] highest = Vectors.filled(columns.size(), Double.NEGATIVE_INFINITY);
        double[] minusLowest = highest.clone();
        double[] minusSmallest = highest.clone();
        double[] values = new double[columns.size()];
        SparseRows rows = part.rows();
        for (int row = 0; row < part.size(); row++) {
            for (int e = rows.start(row), end = rows.start(row + 1); e < end; e++) {
                values[Math.max(0, columns.number(rows.columns()[e]))] = rows.values()[e];
            }
            for (int k = 0; k < values.length; k++) {
                if (part.weights()[row] > 0) {
                    highest[k] = Math.max(highest[k], values[k]);
                    minusLowest[k] = Math.max(minusLowest[k], -values[k]);
                    minusSmallest[k] =
                            values[k] == 0 ? minusSmallest[k] : Math.max(minusSmallest[k], -Math.abs(values[k]));
                }
                values[k] = 0;
            }
        }
        return new Extremes(highest, minusLowest, minusSmallest);
    }
}
