package io.dualgap.formats.cells;

import java.io.Serializable;
import java.util.Arrays;
import java.util.Comparator;
import java.util.function.LongUnaryOperator;
import java.util.stream.IntStream;

/** Numbers from a table, each with an index and the place that it was read from. */
public final class Cells implements Serializable {
    private long[] indices = new long[4];
    private double[] values = new double[4];
    private long[] places = new long[4];
    private int size;

    public int size() {
        return size;
    }

    public long index(int k) {
        return indices[k];
    }

    public double value(int k) {
        return values[k];
    }

    public long place(int k) {
        return places[k];
    }

    public double sum() {
        return Arrays.stream(values, 0, size).sum();
    }

    public void add(long index, double value, long place) {
        if (size == indices.length) {
            resize(2 * size);
        }
        indices[size] = index;
        values[size] = value;
        places[size++] = place;
    }

    void addAll(Cells other) {
        for (int k = 0; k < other.size; k++) {
            add(other.indices[k], other.values[k], other.places[k]);
        }
    }

    Cells trimmed() {
        resize(size);
        return this;
    }

    /** Returns the cells in order of index, and of place among equal indices. */
    Cells sorted() {
        if (IntStream.range(1, size).allMatch(k -> indices[k - 1] < indices[k])) {
            return this;
        }
        Cells sorted = new Cells();
        IntStream.range(0, size)
                .boxed()
                .sorted(Comparator.<Integer>comparingLong(k -> indices[k]).thenComparingLong(k -> places[k]))
                .forEachOrdered(k -> sorted.add(indices[k], values[k], places[k]));
        return sorted;
    }

    /** Writes each value to its index. */
    public void scatterInto(double[] target) {
        for (int k = 0; k < size; k++) {
            target[(int) indices[k]] = values[k];
        }
    }

    private void resize(int capacity) {
        indices = Arrays.copyOf(indices, capacity);
        values = Arrays.copyOf(values, capacity);
        places = Arrays.copyOf(places, capacity);
    }

    /** Gives each cell another index, in place. */
    public Cells reindexed(LongUnaryOperator index) {
        for (int k = 0; k < size; k++) {
            indices[k] = index.applyAsLong(indices[k]);
        }
        return this;
    }
}
