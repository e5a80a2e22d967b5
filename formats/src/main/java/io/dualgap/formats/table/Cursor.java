package io.dualgap.formats.table;

import io.dualgap.InputException;
import io.dualgap.formats.file.NumberStyle;
import io.dualgap.formats.file.RowPlaces;
import io.dualgap.text.Ids;
import io.dualgap.text.Quoted;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.Set;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Walks the rows of one part of a table. Every error that it raises names the row. */
public abstract class Cursor {
    private static final Set<String> MISSING = Set.of("", "-", "?", "na", "n/a", "#n/a", "nan", "-nan", "null", "none");

    /** What spreadsheets, databases, pollers and C libraries write where a measurement or its formula failed. */
    private static final Pattern FAILED = Pattern.compile("(?iu)#[\\p{L}¡¿][\\p{L}\\d/_ ]*[!?]|#N/?[AVDB]|Err:\\d{3}"
            + "|[-+\u2212]?(inf(inity)?|\u221E|nan(\\(ind\\))?|1\\.#(INF|IND|QNAN)\\d*)"
            + "|u|unkn(own)?|undef(ined)?|nil|no ?data|<na>|\\\\N|--+|[\u2013\u2014]");

    private static final Pattern FORMULA_ERROR =
            Pattern.compile("#(N/A|NAME\\?|(REF|VALUE|NUM|NULL|DIV/0|SPILL|CALC)!)");

    private final Header header;
    private final NumberStyle numbers;
    private final RowPlaces places;
    private final int part;
    private final Set<String> notes;

    protected Cursor(Header header, NumberStyle numbers, RowPlaces places, int part) {
        this(header, numbers, places, part, new LinkedHashSet<>());
    }

    private Cursor(Header header, NumberStyle numbers, RowPlaces places, int part, Set<String> notes) {
        this.notes = notes;
        this.header = header;
        this.numbers = numbers;
        this.places = places;
        this.part = part;
    }

    /** For a view of another cursor's rows. */
    Cursor(Header header, Cursor source) {
        this(header, source.numbers, source.places, source.part, source.notes);
    }

    /** Moves to the next row that is not empty. Before the first call, errors point at the header. */
    public abstract boolean next();

    /** The cell's text, or "" if it is empty or the column is {@link Header#ABSENT}. */
    public abstract String text(int column);

    /** The cell as its source holds it. */
    public @Nullable Object value(int column) {
        return text(column);
    }

    protected abstract long row();

    /** Frees a file that the cursor has opened. */
    public void close() {}

    /** The unit that the file states for a column, or "". */
    public String unit(int column) {
        return header.unit(column);
    }

    /** Whether each time is known to mark the end of the interval that its row describes. */
    public boolean stampsEnds() {
        return false;
    }

    /** Says which ids there are, so that a last row is not taken for a sum if one of them is "total". */
    public void expect(Ids ids) {}

    /** Records something that was assumed or skipped, for a warning. */
    public final void note(String text) {
        notes.add(text);
    }

    public final List<String> notes() {
        return List.copyOf(notes);
    }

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
        } else if (text.charAt(0) == '#' && FORMULA_ERROR.matcher(text).matches()) {
            throw badCell(column, text, "is a spreadsheet's error");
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

    /** Whether a measurement is missing, or is an error such as #DIV/0! or inf. */
    public final boolean isUnread(int column) {
        String text = text(column);
        return isMissing(text)
                || ((!Character.isDigit(text.charAt(0)) || text.startsWith("1.#"))
                        && FAILED.matcher(text).matches());
    }

    /** The bit/s of a cell that carries its own unit, such as 1.20 Gb/s. */
    public final OptionalDouble formattedRate(int column) {
        String text = text(column);
        Optional<FormattedRate> rate = FormattedRate.of(text);
        if (rate.isEmpty()) {
            return OptionalDouble.empty();
        }
        if (rate.get().milli()) {
            note("mb/s and mB/s are read as thousandths, as Grafana writes them; millions are Mb/s and MB/s");
        }
        try {
            return OptionalDouble.of(rate.get().bitsPerSecond(numbers));
        } catch (NumberFormatException e) {
            throw badCell(column, text, String.valueOf(e.getMessage()));
        }
    }

    /** Whether the text is a number in any style, with or without a unit of rate. */
    public static boolean isAmount(String text) {
        return NumberStyle.isNumber(FormattedRate.amountIn(text));
    }

    public static boolean isTruthValue(String text) {
        return text.equalsIgnoreCase("true") || text.equalsIgnoreCase("false");
    }

    public static boolean isMissing(String text) {
        return text.length() <= 4 && MISSING.contains(text.toLowerCase(Locale.ROOT));
    }

    /** The names of the table's files, without their folders. */
    public final List<String> fileNames() {
        return places.fileNames();
    }

    public final String fileName() {
        return fileNames().get(part);
    }

    public final long place() {
        return RowPlaces.of(part, row());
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
    protected String nameOf(int column) {
        return header.names().get(column);
    }
}
