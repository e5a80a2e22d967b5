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
import org.jspecify.annotations.Nullable;

/** Rows whose cells are numbers, times and bytes, not only text. */
public abstract class TypedCursor extends Cursor {
    protected TypedCursor(Header header, ReadOptions options, RowPlaces places, int part) {
        super(header, NumberStyle.of(List.of(), options), places, part);
    }

    @Override
    public abstract @Nullable Object value(int column);

    @Override
    public String text(int column) {
        Object value = column == Header.ABSENT ? null : value(column);
        if (value instanceof Timestamp timestamp) {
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
