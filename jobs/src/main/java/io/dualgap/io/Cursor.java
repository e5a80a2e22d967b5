package io.dualgap.io;

import io.dualgap.InputException;
import java.util.Locale;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Walks the rows of one part of a table. Every error that it raises names the row. */
public abstract class Cursor {
    private static final Set<String> MISSING = Set.of("", "-", "?", "na", "n/a", "#n/a", "nan", "-nan", "null", "none");

    private final Header header;
    private final NumberStyle numbers;
    private final Places places;
    private final int part;

    Cursor(Header header, NumberStyle numbers, Places places, int part) {
        this.header = header;
        this.numbers = numbers;
        this.places = places;
        this.part = part;
    }

    /** For a view of another cursor's rows. */
    Cursor(Header header, Cursor source) {
        this(header, source.numbers, source.places, source.part);
    }

    /** Moves to the next row that is not empty. Before the first call, errors point at the header. */
    public abstract boolean next();

    /** The cell's text, or "" if it is empty or the column is {@link Header#ABSENT}. */
    public abstract String text(int column);

    /** The cell as its source holds it. */
    public @Nullable Object value(int column) {
        return text(column);
    }

    abstract long row();

    /** Frees a file that the cursor has opened. */
    void close() {}

    public final Header header() {
        return header;
    }

    /** The column's index, or {@link Header#ABSENT}. */
    public final int find(Column column) {
        int index = header.find(column);
        if (index != Header.ABSENT && header.repeats(index)) {
            throw error("two columns are named " + label(index));
        }
        return index;
    }

    /** A cell that must not be empty. */
    public final String id(int column) {
        String text = text(column);
        if (text.isEmpty()) {
            throw error("column " + label(column) + " is empty");
        }
        return text;
    }

    /** The number of a cell that must be one of the known ids. */
    public final int id(int column, Ids known, String kind) {
        String text = id(column);
        int number = known.find(text);
        if (number == Ids.ABSENT) {
            throw error(known.unknown(kind, text));
        }
        return number;
    }

    /** A finite number. */
    public final double number(int column) {
        double value = numberOrNaN(column);
        if (Double.isNaN(value)) {
            throw badCell(column, id(column), "is not a number");
        }
        return value;
    }

    public final double nonNegative(int column) {
        double value = number(column);
        if (value < 0) {
            throw badCell(column, text(column), "is negative");
        }
        return value;
    }

    /** As {@link #nonNegative}, or infinity if the cell says so. */
    public final double nonNegativeOrInfinite(int column) {
        return text(column).equalsIgnoreCase("inf") || text(column).equalsIgnoreCase("infinity")
                ? Double.POSITIVE_INFINITY
                : nonNegative(column);
    }

    /** A finite number, or NaN if the cell is empty or says that it has no value. */
    public double numberOrNaN(int column) {
        String text = text(column);
        if (isMissing(text)) {
            return Double.NaN;
        }
        try {
            return numbers.parse(text);
        } catch (NumberFormatException e) {
            throw badCell(column, text, String.valueOf(e.getMessage()));
        }
    }

    static boolean isMissing(String text) {
        return text.length() <= 4 && MISSING.contains(text.toLowerCase(Locale.ROOT));
    }

    public final long place() {
        return Places.of(part, row());
    }

    public final InputException error(String cause) {
        return errorAt(place(), cause);
    }

    public final InputException errorAt(long place, String cause) {
        return places.error(place, cause);
    }

    private InputException badCell(int column, String text, String cause) {
        return error(Quoted.text(text) + " in column " + label(column) + " " + cause);
    }

    private String label(int column) {
        return nameOf(column).isEmpty() ? String.valueOf(column + 1) : Quoted.text(nameOf(column));
    }

    /** What the user's file calls a column. */
    String nameOf(int column) {
        return header.names().get(column);
    }
}
