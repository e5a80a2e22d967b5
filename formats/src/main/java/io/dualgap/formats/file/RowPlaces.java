package io.dualgap.formats.file;

import io.dualgap.InputException;
import java.io.Serializable;
import java.util.List;

/**
 * Names the rows of a table for error messages. A place is a number that orders rows as they stand in the input.
 *
 * @param prefixes for each part of the table, the words before a row's number, such as "loads.csv, line "
 */
public record RowPlaces(List<String> prefixes) implements Serializable {
    private static final int ROW_BITS = 40;

    /** Those of a table in which each file is one part. */
    public static RowPlaces of(List<InputFile> files) {
        return new RowPlaces(files.stream().map(InputFile::beforeLine).toList());
    }

    public static long of(int part, long row) {
        return ((long) part << ROW_BITS) | row;
    }

    public static int part(long place) {
        return (int) (place >>> ROW_BITS);
    }

    public static long row(long place) {
        return place & ((1L << ROW_BITS) - 1);
    }

    public String describe(long place) {
        return prefixes.get(part(place)) + row(place);
    }

    /** The name of each part's file, without its folder. */
    public List<String> fileNames() {
        return prefixes.stream()
                .map(prefix -> prefix.replaceFirst("(?s)^.*/", "").replaceFirst(", \\w+ $", ""))
                .toList();
    }

    /** The top of the table. */
    public String first() {
        return prefixes.isEmpty() ? "the table" : describe(of(0, 1));
    }

    public InputException error(long place, String cause) {
        return new InputException(describe(place) + ": " + cause);
    }
}
