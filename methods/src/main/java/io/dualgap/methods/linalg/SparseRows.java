package io.dualgap.methods.linalg;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * A sparse matrix by rows: row i has entries {@code starts[i]} to {@code starts[i + 1] − 1}.
 *
 * @param columns each entry's column, no column twice in a row
 */
public record SparseRows(int[] starts, int[] columns, double[] values) implements Rows {
    @Override
    public int start(int row) {
        return starts[row];
    }

    @Override
    public int column(int start, int entry) {
        return columns[entry];
    }

    @Override
    public int rows() {
        return starts.length - 1;
    }

    @Override
    public double dot(int row, double[] vector) {
        double sum = 0;
        for (int k = starts[row], end = starts[row + 1]; k < end; k++) {
            sum += values[k] * vector[columns[k]];
        }
        return sum;
    }

    /** Each row's product with a vector. */
    public double[] times(double[] vector) {
        double[] products = new double[rows()];
        for (int row = 0; row < products.length; row++) {
            products[row] = dot(row, vector);
        }
        return products;
    }

    @Override
    public void addTo(int row, double factor, double[] target) {
        for (int k = starts[row], end = starts[row + 1]; k < end; k++) {
            target[columns[k]] += factor * values[k];
        }
    }

    @Override
    public void addOuterProductTo(int row, double factor, SymmetricMatrix target) {
        for (int k = starts[row], end = starts[row + 1]; k < end; k++) {
            double scaled = factor * values[k];
            for (int l = starts[row]; l <= k; l++) {
                target.add(columns[k], columns[l], scaled * values[l]);
            }
        }
    }

    /** The rows of several matrices, one under another. */
    public static SparseRows stacked(List<SparseRows> parts) {
        if (parts.size() == 1) {
            return parts.get(0);
        }
        Builder rows = new Builder(parts.stream().map(Rows::entries).reduce(0, Math::addExact));
        for (SparseRows part : parts) {
            for (int row = 0; row < part.rows(); row++) {
                for (int k = part.starts[row]; k < part.starts[row + 1]; k++) {
                    rows.add(part.columns[k], part.values[k]);
                }
                rows.endRow();
            }
        }
        return rows.build();
    }

    public double entry(int row, int column) {
        for (int k = starts[row]; k < starts[row + 1]; k++) {
            if (columns[k] == column) {
                return values[k];
            }
        }
        return 0;
    }

    public double squaredNorm(int row) {
        double sum = 0;
        for (int k = starts[row]; k < starts[row + 1]; k++) {
            sum += values[k] * values[k];
        }
        return sum;
    }

    /** The entries of a dense matrix that are not zero. */
    public static SparseRows of(double[][] dense) {
        Builder rows = new Builder();
        for (double[] row : dense) {
            IntStream.range(0, row.length).filter(j -> row[j] != 0).forEach(j -> rows.add(j, row[j]));
            rows.endRow();
        }
        return rows.build();
    }

    public SparseRows transposed(int columnCount) {
        SparseRows result = new SparseRows(new int[columnCount + 1], new int[entries()], new double[entries()]);
        for (int k = 0; k < entries(); k++) {
            result.starts[columns[k] + 1]++;
        }
        Arrays.parallelPrefix(result.starts, Integer::sum);
        int[] filled = result.starts.clone();
        for (int row = 0; row < rows(); row++) {
            for (int k = starts[row]; k < starts[row + 1]; k++) {
                result.columns[filled[columns[k]]] = row;
                result.values[filled[columns[k]]++] = values[k];
            }
        }
        return result;
    }

    /** rowᵀ · matrix · row. */
    public double quadraticForm(int row, SymmetricMatrix matrix) {
        double sum = 0;
        for (int k = starts[row], end = starts[row + 1]; k < end; k++) {
            for (int l = starts[row]; l <= k; l++) {
                sum += (l == k ? 1 : 2) * values[k] * values[l] * matrix.get(columns[k], columns[l]);
            }
        }
        return sum;
    }

    /** Collects rows, an entry at a time. */
    public static final class Builder {
        private int[] starts = new int[16];
        private int[] columns;
        private double[] values;
        private int rows;
        private int entries;

        public Builder() {
            this(0);
        }

        public Builder(int expectedEntries) {
            columns = new int[Math.max(64, expectedEntries)];
            values = new double[columns.length];
        }

        public int entries() {
            return entries;
        }

        public void add(int column, double value) {
            if (entries == columns.length) {
                columns = Arrays.copyOf(columns, entries + entries / 2);
                values = Arrays.copyOf(values, columns.length);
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

        /** Arrays that are nearly full are kept as they are, which saves copying a large block. */
        public SparseRows build() {
            boolean snug = entries >= columns.length * 0.8;
            return new SparseRows(
                    Arrays.copyOf(starts, rows + 1),
                    snug ? columns : Arrays.copyOf(columns, entries),
                    snug ? values : Arrays.copyOf(values, entries));
        }
    }
}
