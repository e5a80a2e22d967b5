package io.dualgap.formats.table;

import io.dualgap.formats.file.NumberStyle;
import io.dualgap.text.RateUnit;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * A cell that carries its own unit, such as {@code 1.20 Gb/s}.
 *
 * @param milli whether the unit is mb/s or mB/s, as Grafana writes a rate below 1
 */
public record FormattedRate(String amount, RateUnit unit, boolean milli) {
    private static final int MAX_LENGTH = 80;
    private static final Pattern PARTS = Pattern.compile("(.*\\d)\\h*(\\p{L}\\D*)");

    static Optional<FormattedRate> of(String cell) {
        if (cell.length() > MAX_LENGTH || cell.isEmpty() || !Character.isLetter(cell.charAt(cell.length() - 1))) {
            return Optional.empty();
        }
        Matcher parts = PARTS.matcher(cell);
        if (!parts.matches() || !NumberStyle.isNumber(parts.group(1))) {
            return Optional.empty();
        }
        boolean milli = parts.group(2).equals("mb/s") || parts.group(2).equals("mB/s");
        return RateUnit.parse(parts.group(2).substring(milli ? 1 : 0))
                .map(unit -> new FormattedRate(parts.group(1), unit, milli));
    }

    /** The cell without its unit, if it has one. */
    public static String amountIn(String cell) {
        return of(cell).map(FormattedRate::amount).orElse(cell);
    }

    double bitsPerSecond(NumberStyle numbers) {
        double rate = unit.convert(numbers.parse(amount), RateUnit.BITS) / (milli ? 1000 : 1);
        if (Double.isInfinite(rate)) {
            throw new NumberFormatException("is too large");
        }
        return rate;
    }
}
