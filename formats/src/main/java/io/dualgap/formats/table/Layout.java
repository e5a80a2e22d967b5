package io.dualgap.formats.table;

import io.dualgap.InputException;
import java.io.Serializable;
import java.util.List;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * What a table must look like. It tells the header from a title above it, and the delimiter from other punctuation.
 *
 * @param description the columns, as an error message should name them
 * @param preferred the headers that are looked for first, as no title is likely to pass for one
 * @param squareOf for a table of pairs, which may also come with ids along both edges: the column that its cells give
 */
public record Layout(
        String description,
        HeaderTest test,
        HeaderTest preferred,
        @Nullable Column squareOf) implements Serializable {
    public static final Layout DEMANDS = pairs(Column.DEMAND);

    /** Recognises a header. */
    @FunctionalInterface
    public interface HeaderTest extends Serializable {
        boolean accepts(Header header);
    }

    public Layout(String description, HeaderTest test) {
        this(description, test, test, null);
    }

    /** Also takes a looser header, in a file that has none of this layout. */
    public Layout orElse(HeaderTest loose) {
        return new Layout(description, header -> test.accepts(header) || loose.accepts(header), preferred, squareOf);
    }

    public static Layout pairs(Column value) {
        Layout rows = requiring(Column.SRC, Column.DST, value);
        return new Layout(
                rows.description + " (or a square table with ids along both edges)", rows.test, rows.test, value);
    }

    public static Layout requiring(Column... columns) {
        List<Column> required = List.of(columns);
        return new Layout(
                required.stream().map(Column::name).collect(Collectors.joining(", ")),
                header -> required.stream().allMatch(header::has));
    }

    public InputException mismatch(String where, Header found) {
        return new InputException(where + ": expected the columns " + description + ", but found " + found);
    }
}
