package io.dualgap.formats.table;

import io.dualgap.InputException;
import java.io.Serializable;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;

/**
 * What a table must look like. It tells the header from a title above it, and the delimiter from other punctuation.
 *
 * @param description the columns, as an error message should name them
 * @param preferred the headers that are looked for first, as no title is likely to pass for one
 */
public record Layout(String description, HeaderTest test, HeaderTest preferred, Square square) implements Serializable {
    public static final Layout DEMANDS = pairs(Column.DEMAND);

    /** Recognises a header. */
    @FunctionalInterface
    public interface HeaderTest extends Serializable {
        boolean accepts(Header header);
    }

    /** Whether a table of pairs may also come with ids along both edges, and which column its cells then give. */
    @FunctionalInterface
    public interface Square extends Serializable {
        Optional<Column> cells();
    }

    public Layout(String description, HeaderTest test) {
        this(description, test, test, Optional::empty);
    }

    /** Also takes a looser header, in a file that has none of this layout. */
    public Layout orElse(HeaderTest loose) {
        return new Layout(description, header -> test.accepts(header) || loose.accepts(header), preferred, square);
    }

    /** Takes only the preferred headers. */
    public Layout strict() {
        return new Layout(description, preferred, preferred, square);
    }

    public static Layout pairs(Column value) {
        Layout rows = requiring(Column.SRC, Column.DST, value);
        return new Layout(
                rows.description + " (or, unless in Parquet or Spark, a square table with ids along both edges)",
                rows.test,
                rows.test,
                () -> Optional.of(value));
    }

    public static Layout requiring(Column... columns) {
        List<Column> required = List.of(columns);
        return new Layout(
                required.stream().map(Column::name).collect(Collectors.joining(", ")),
                header -> required.stream().allMatch(header::has));
    }

    public void check(String where, Header found) {
        if (!test.accepts(found)) {
            throw mismatch(where, found);
        }
    }

    public InputException mismatch(String where, Header found) {
        return new InputException(where + ": expected the columns " + description + ", but found " + found);
    }
}
