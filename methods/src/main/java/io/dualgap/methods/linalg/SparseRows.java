package io.dualgap.methods.linalg;

import java.io.Serializable;
import java.util.Arrays;

/**
 * A sparse matrix by rows: row i has entries {@code starts[i]} to {@code starts[i + 1] − 1}.
 *
 * @param columns each entry's column, no column twice in a row
 */
public record SparseRows(int[] starts, int[] columns, double[] values) implements Serializable {
    public int rows() {
        return starts.length - 1;
    }

    public double dot(int row, double[] vector) {
        double sum = 0;
        for (int k = starts[row], end = starts[row + 1]; k < end; k++) {
            sum += values[k] * vector[columns[k]];
        }
        return sum;
    }

    /** target += factor · row. */
    public void addTo(int row, double factor, double[] target) {
        for (int k = starts[row], end = starts[row + 1]; k < end; k++) {
            target[columns[k]] += factor * values[k];
        }
    }

    /** target += factor · row rowᵀ. */
    public void addOuterProductTo(int row, double factor, SymmetricMatrix target) {
        for (int k = starts[row], end = starts[row + 1]; k < end; k++) {
            double scaled = factor * values[k];
            for (int l = starts[row]; l <= k; l++) {
                target.add(columns[k], columns[l], scaled * values[l]);
            }
        }
    }

    /** Collects rows, an entry at a time. */
    public static final class Builder {
        private int[] starts = new int[16];
        private int[] columns = new int[64];
        private double[] values = new double[64];
        private int rows;
        private int entries;

        public void add(int column, double value) {
            if (entries == columns.length) {
                columns = Arrays.copyOf(columns, 2 * entries);
                values = Arrays.copyOf(values, 2 * entries);
            }
            columns[entries] = column;
            values[entries++] = value;
        }

        public void endRow() {
            if (++rows == starts.length) {
                starts = Arrays.copyOf(starts, 2 * rows);
            }
            starts[rows] = entries;
        }

        public SparseRows build() {
            return new SparseRows(
                    Arrays.copyOf(starts, rows + 1), Arrays.copyOf(columns, entries), Arrays.copyOf(values, entries));
        }
    }
}
