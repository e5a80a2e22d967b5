package io.dualgap.text;

import com.fasterxml.jackson.core.io.NumberOutput;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/** Numbers as text. */
public final class Figures {
    private Figures() {}

    /** The shortest text that parses back to the number, and the same text on every Java version. */
    public static String exact(double value) {
        boolean whole = value == Math.rint(value) && Math.abs(value) < 1e15;
        return whole ? Long.toString((long) value) : NumberOutput.toString(value, true);
    }

    /** A value for a person to read: a real number to four digits. */
    public static String show(@Nullable Object value) {
        if (!(value instanceof Double number) || !Double.isFinite(number)) {
            return value == null ? "" : value.toString();
        }
        BigDecimal rounded = new BigDecimal(number).round(new MathContext(4)).stripTrailingZeros();
        boolean plain = number == 0 || (Math.abs(number) >= 1e-3 && Math.abs(number) < 1e7);
        return plain
                ? rounded.toPlainString()
                : String.format(Locale.ROOT, "%." + (rounded.precision() - 1) + "e", rounded);
    }

    /** A number to three digits. */
    public static String rough(double value) {
        return show(
                Double.isFinite(value)
                        ? new BigDecimal(value).round(new MathContext(3)).doubleValue()
                        : value);
    }
}
