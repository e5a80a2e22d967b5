package io.dualgap.fit.design;

import java.io.Serializable;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Numbers a set of columns from 0, however large and far apart they are. */
public final class ColumnMap implements Serializable {
    /** Up to this column, arrays with an entry for every column are cheap. */
    public static final int MAX_DIRECT = 1 << 22;

    private final int size;
    private final int @Nullable [] sorted;

    private ColumnMap(int size, int @Nullable [] sorted) {
        this.size = size;
        this.sorted = sorted;
    }

    /** Every column below {@code size}, as itself. */
    public static ColumnMap identity(int size) {
        return new ColumnMap(size, null);
    }

    /** The given columns, and column 0. */
    public static ColumnMap of(IntStream columns) {
        int[] all = IntStream.concat(IntStream.of(0), columns).toArray();
        Arrays.sort(all);
        int size = 1;
        for (int column : all) {
            if (column != all[size - 1]) {
                all[size++] = column;
            }
        }
        return new ColumnMap(size, Arrays.copyOf(all, size));
    }

    public int size() {
        return size;
    }

    boolean isIdentity() {
        return sorted == null;
    }

    /** The column's number, which is negative if it is not in the set. */
    public int number(int column) {
        return sorted != null ? Arrays.binarySearch(sorted, column) : column < size ? column : -1;
    }

    public int column(int number) {
        return sorted == null ? number : sorted[number];
    }

    public IntStream columns() {
        return IntStream.range(0, size).map(this::column);
    }
}
