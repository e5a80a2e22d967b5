package io.dualgap.io;

import io.dualgap.InputException;
import java.io.Serializable;
import java.util.List;
import java.util.stream.Collectors;

/**
 * What a table must look like. It tells the header from a title above it, and the delimiter from other punctuation.
 *
 * @param description the columns, as an error message should name them
 */
public record Layout(String description, HeaderTest test) implements Serializable {
    public static final Layout DEMANDS = requiring(Column.SRC, Column.DST, Column.DEMAND);

    /** Recognises a header. */
    @FunctionalInterface
    public interface HeaderTest extends Serializable {
        boolean accepts(Header header);
    }

    public static Layout requiring(Column... columns) {
        List<Column> required = List.of(columns);
        return new Layout(
                required.stream().map(Column::name).collect(Collectors.joining(", ")),
                header -> required.stream().allMatch(header::has));
    }

    InputException mismatch(String where, Header found) {
        return new InputException(where + ": expected the columns " + description + ", but found " + found);
    }
}
