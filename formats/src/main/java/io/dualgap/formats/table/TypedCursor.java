package io.dualgap.formats.table;

import io.dualgap.ReadOptions;
import io.dualgap.formats.file.NumberStyle;
import io.dualgap.formats.file.RowPlaces;
import io.dualgap.formats.file.Whitespace;
import java.math.BigDecimal;
import java.nio.charset.StandardCharsets;
import java.sql.Timestamp;
import java.util.HexFormat;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Rows whose cells are numbers, times and bytes, not only text. */
public abstract class TypedCursor extends Cursor {
    private final Set<String> wholeNumbers;

    protected TypedCursor(Header header, ReadOptions options, RowPlaces places, int part) {
        this(header, Set.of(), options, places, part);
    }

    /** @param wholeNumbers the columns whose whole numbers are spelled as integers, however they are stored */
    protected TypedCursor(Header header, Set<String> wholeNumbers, ReadOptions options, RowPlaces places, int part) {
        super(header, NumberStyle.of(List.of(), options), places, part);
        this.wholeNumbers = wholeNumbers;
    }

    /** The columns that are stored as integers, and both ends of a pair if one is, since they name the same nodes. */
    public static Set<String> wholeNumbers(List<String> integers, List<String> headings) {
        boolean ends = integers.stream().anyMatch(TypedCursor::isEnd);
        return Stream.concat(integers.stream(), headings.stream().filter(heading -> ends && isEnd(heading)))
                .collect(Collectors.toUnmodifiableSet());
    }

    private static boolean isEnd(String heading) {
        return Column.SRC.matches(heading) || Column.DST.matches(heading);
    }

    /** The id 7 is the same where a gap has made its column one of doubles. */
    private boolean isWhole(Number number, int column) {
        return (number instanceof Double || number instanceof Float)
                && wholeNumbers.contains(nameOf(column))
                && Math.abs(number.doubleValue()) < 0x1p63
                && number.doubleValue() == (double) number.longValue();
    }

    @Override
    public abstract @Nullable Object value(int column);

    @Override
    public String text(int column) {
        Object value = column == Header.ABSENT ? null : value(column);
        if (value instanceof Number number && isWhole(number, column)) {
            return Long.toString(number.longValue());
        } else if (value instanceof Timestamp timestamp) {
            return timestamp.toInstant().toString();
        } else if (value instanceof BigDecimal decimal) {
            return decimal.toPlainString();
        } else if (value instanceof byte[] bytes) {
            return Whitespace.trim(decoded(bytes));
        }
        return value == null ? "" : Whitespace.trim(value.toString());
    }

    /** Hive and Impala store text as plain bytes. Those that are no text, such as an address, are spelled in hex. */
    private static String decoded(byte[] bytes) {
        String text = new String(bytes, StandardCharsets.UTF_8);
        for (int i = 0; i < text.length(); i++) {
            char c = text.charAt(i);
            if (c == '\uFFFD' || (c < ' ' && c != '\t' && c != '\n' && c != '\r')) {
                return "0x" + HexFormat.of().formatHex(bytes);
            }
        }
        return text;
    }

    @Override
    public double numberOrNaN(int column) {
        Object value = column == Header.ABSENT ? null : value(column);
        if (value instanceof Number number && !Double.isInfinite(number.doubleValue())) {
            return number.doubleValue();
        }
        return value instanceof Boolean flag ? (flag ? 1 : 0) : super.numberOrNaN(column);
    }
}
