package io.dualgap.io;

import java.io.Serializable;
import java.util.List;
import java.util.stream.IntStream;

/** A table's column names, as written. */
public record Header(List<String> names) implements Serializable {
    /** What {@link #find} gives for a column that the table lacks. */
    public static final int ABSENT = -1;

    /** Finds a column whatever its case and spacing, and with or without a unit in brackets. */
    int find(Column column) {
        List<String> plain = plainNames();
        return column.names().stream()
                .mapToInt(plain::indexOf)
                .filter(index -> index != ABSENT)
                .findFirst()
                .orElse(ABSENT);
    }

    /** Finds a column that the user names: as written, or failing that in any case. */
    public int findNamed(String name) {
        return names.contains(name)
                ? names.indexOf(name)
                : IntStream.range(0, size())
                        .filter(i -> names.get(i).equalsIgnoreCase(name))
                        .findFirst()
                        .orElse(ABSENT);
    }

    public boolean has(Column column) {
        return find(column) != ABSENT;
    }

    boolean repeats(int index) {
        List<String> plain = plainNames();
        return plain.lastIndexOf(plain.get(index)) != index;
    }

    public int size() {
        return names.size();
    }

    private List<String> plainNames() {
        return names.stream().map(Column::plain).toList();
    }

    @Override
    public String toString() {
        return Quoted.list(names);
    }
}
