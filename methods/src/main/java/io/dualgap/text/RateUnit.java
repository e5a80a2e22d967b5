package io.dualgap.text;

import java.io.Serializable;
import java.math.BigDecimal;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * Bits or bytes a second, with a prefix.
 *
 * @param power of 1000, or of 1024 if the prefix is binary
 */
public record RateUnit(int power, boolean binary, boolean bytes) implements Serializable {
    public static final RateUnit BITS = new RateUnit(0, false, false);
    public static final RateUnit KILOBITS = new RateUnit(1, false, false);

    /** Every {@link #code} is below this. */
    public static final int CODES = 24;

    private static final String PREFIXES = "kmgtp";
    private static final List<String> DECIMAL = List.of("", "k", "M", "G", "T", "P");
    private static final List<String> BINARY = List.of("", "Ki", "Mi", "Gi", "Ti", "Pi");

    /** A lone B is a byte and a lone b a bit, so MBPS, in which case says nothing, is neither. */
    private static final Pattern SPELLING =
            Pattern.compile("(?i:(?<prefix>[kmgtp]i?|kilo|mega|giga|tera|peta|kibi|mebi|gibi|tebi)? ?)"
                    + "(?:(?<word>(?i:bit|byte|octet))(?i:s?(?: ?/ ?s(?:ec|econd)?| per sec(?:ond)?|ps))"
                    + "|(?<letter>[bB])(?:/s(?:ec)?|ps))");

    /** Reads the usual spellings: Gb/s, Mbps, kbit/s, MiB/s, bytes per second. */
    public static Optional<RateUnit> parse(String text) {
        Matcher match = SPELLING.matcher(text);
        if (!match.matches()) {
            return Optional.empty();
        }
        boolean bytes = match.group("word") == null
                ? match.group("letter").equals("B")
                : !match.group("word").equalsIgnoreCase("bit");
        if (match.group("prefix") == null) {
            return Optional.of(new RateUnit(0, false, bytes));
        }
        String prefix = match.group("prefix").toLowerCase(Locale.ROOT);
        return Optional.of(new RateUnit(1 + PREFIXES.indexOf(prefix.charAt(0)), prefix.endsWith("i"), bytes));
    }

    /** A small number that stands for the unit. */
    public int code() {
        return 4 * power + (binary ? 2 : 0) + (bytes ? 1 : 0);
    }

    public static RateUnit ofCode(int code) {
        return new RateUnit(code / 4, (code & 2) != 0, (code & 1) != 0);
    }

    public double bitsPerSecond() {
        return Math.pow(binary ? 1024 : 1000, power) * (bytes ? Byte.SIZE : 1);
    }

    /** An amount of this unit in another. Decimals stay as they were written: 1.1 Gbit/s is just 1100 Mbit/s. */
    public double convert(double amount, RateUnit target) {
        return equals(target) || !Double.isFinite(amount)
                ? amount
                : BigDecimal.valueOf(amount)
                                .multiply(BigDecimal.valueOf(bitsPerSecond()))
                                .doubleValue()
                        / target.bitsPerSecond();
    }

    @Override
    public String toString() {
        return (binary ? BINARY : DECIMAL).get(power) + (bytes ? "B/s" : "bit/s");
    }
}
