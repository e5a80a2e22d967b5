package io.dualgap.fit.design;

import java.io.Serializable;
import java.util.Arrays;
import java.util.stream.IntStream;

/** Numbers a set of columns from 0, however large and far apart they are. */
public sealed interface ColumnMap extends Serializable {
    /** Up to this column, arrays with an entry for every column are cheap. */
    int MAX_DIRECT = 1 << 22;

    /** The given columns, and column 0. */
    static ColumnMap of(IntStream columns) {
        int[] all = IntStream.concat(IntStream.of(0), columns).toArray();
        Arrays.sort(all);
        int size = 1;
        for (int column : all) {
            if (column != all[size - 1]) {
                all[size++] = column;
            }
        }
        return new Sorted(Arrays.copyOf(all, size));
    }

    int size();

    /** The column's number, which is negative if it is not in the set. */
    int number(int column);

    int column(int number);

    default IntStream columns() {
        return IntStream.range(0, size()).map(this::column);
    }

    /** Every column below {@code size}, as itself. */
    record Identity(int size) implements ColumnMap {
        @Override
        public int number(int column) {
            return column < size ? column : -1;
        }

        @Override
        public int column(int number) {
            return number;
        }
    }

    /** Some columns, by their rank. */
    record Sorted(int[] rising) implements ColumnMap {
        @Override
        public int size() {
            return rising.length;
        }

        @Override
        public int number(int column) {
            return Arrays.binarySearch(rising, column);
        }

        @Override
        public int column(int number) {
            return rising[number];
        }
    }
}
