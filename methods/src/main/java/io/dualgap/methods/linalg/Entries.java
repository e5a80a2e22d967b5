package io.dualgap.methods.linalg;

import java.io.Serializable;
import java.util.Arrays;
import java.util.List;

/** Entries of a sparse matrix in any order. One that is given twice counts as the sum. */
public final class Entries implements Serializable {
    private int[] rows = new int[16];
    private int[] columns = new int[16];
    private double[] values = new double[16];
    private int size;

    /** Takes one entry. */
    @FunctionalInterface
    public interface Visitor {
        void visit(int row, int column, double value);
    }

    /** A zero is not kept. */
    public void add(int row, int column, double value) {
        if (value == 0) {
            return;
        }
        if (size == rows.length) {
            resize(Math.max(16, size + size / 2));
        }
        rows[size] = row;
        columns[size] = column;
        values[size++] = value;
    }

    public int size() {
        return size;
    }

    public void forEach(Visitor visitor) {
        for (int k = 0; k < size; k++) {
            visitor.visit(rows[k], columns[k], values[k]);
        }
    }

    public Entries trimmed() {
        resize(size);
        return this;
    }

    private void resize(int capacity) {
        rows = Arrays.copyOf(rows, capacity);
        columns = Arrays.copyOf(columns, capacity);
        values = Arrays.copyOf(values, capacity);
    }

    /** The rows from {@code first} up to {@code end}, which must hold every entry, each in order of column. */
    public static SparseRows toRows(List<Entries> parts, int first, int end) {
        int[] starts = new int[end - first + 1];
        parts.forEach(part -> part.forEach((row, column, value) -> starts[row - first + 1]++));
        Arrays.parallelPrefix(starts, Math::addExact);
        int[] filled = starts.clone();
        long[] keys = new long[starts[end - first]];
        double[] values = new double[keys.length];
        parts.forEach(part -> part.forEach((row, column, value) -> {
            int position = filled[row - first]++;
            keys[position] = ((long) column << Integer.SIZE) | position;
            values[position] = value;
        }));
        SparseRows.Builder rows = new SparseRows.Builder(keys.length);
        for (int row = 0; row < end - first; row++) {
            Arrays.sort(keys, starts[row], starts[row + 1]);
            double sum = 0;
            for (int k = starts[row]; k < starts[row + 1]; k++) {
                sum += values[(int) keys[k]];
                if (k + 1 == starts[row + 1] || keys[k + 1] >>> Integer.SIZE != keys[k] >>> Integer.SIZE) {
                    rows.add((int) (keys[k] >>> Integer.SIZE), sum);
                    sum = 0;
                }
            }
            rows.endRow();
        }
        return rows.build();
    }
}
