package io.dualgap.formats.file;

import com.fasterxml.jackson.core.io.NumberInput;
import io.dualgap.InputException;
import io.dualgap.ReadOptions;
import io.dualgap.text.Quoted;
import java.util.List;
import java.util.function.Function;
import java.util.regex.Pattern;
import org.apache.hadoop.conf.Configuration;

/** How a file writes its numbers: which mark is the decimal one, and how sure that is. */
public enum NumberStyle {
    /** Nothing in the file shows it. 1.234 has three decimals, and 1,234 is ambiguous. */
    UNKNOWN,
    /** Points may group thousands, as between semicolons or beside 1.234.567. Both 1.234 and 1,234 are ambiguous. */
    DOUBTFUL,
    /** Decimal points, so 1,234 is a whole number. */
    POINT,
    /** The file shows decimal commas. 1,234 has three decimals, and 1.234 is ambiguous. */
    SEEN_COMMA,
    /** Decimal commas by the user's word, or by numbers like 1.234,5. So 1.234 is a whole number. */
    COMMA,
    /** Both marks are decimal ones. */
    EITHER;

    private static final Pattern DIGITS_AND_MARKS = Pattern.compile("[-+\\d.,eE]++");
    private static final String EXPONENT = "([eE][+-]?\\d+)?";
    private static final Pattern PLAIN = Pattern.compile("[+-]?(\\d+\\.?\\d*|\\.\\d+)" + EXPONENT);
    private static final Pattern WITH_COMMA = Pattern.compile("[+-]?\\d*,\\d+" + EXPONENT);
    private static final Pattern EITHER_WAY = Pattern.compile("[+-]?[1-9]\\d{0,2}[.,]\\d{3}");
    private static final Pattern COMMA_GROUPS = Pattern.compile("[+-]?[1-9]\\d{0,2}(,\\d{3}){1,9}(\\.\\d*)?");
    private static final Pattern POINT_GROUPS = Pattern.compile("[+-]?[1-9]\\d{0,2}(\\.\\d{3}){1,9}(,\\d*)?");
    private static final Pattern SPACE_GROUPS = Pattern.compile("[+-]?\\d{1,3}([\\h'\u2019]\\d{3}){1,9}([.,]\\d*)?");
    private static final Pattern ADDRESS = Pattern.compile("[12]?\\d?\\d(\\.[0-2]\\d\\d){3}");
    private static final int MAX_LENGTH = 400;

    /**
     * Judges by a sample of a file's cells. The user's word holds for all of a job's files, so it does not overrule one
     * that shows the other mark and never uses theirs.
     */
    public static NumberStyle of(List<String> cells, ReadOptions options) {
        NumberStyle seen = seenIn(cells);
        if (options.decimalMark().isEmpty()) {
            return seen;
        }
        char mark = options.decimalMark().get();
        boolean used = cells.stream()
                .anyMatch(cell -> cell.indexOf(mark) >= 0
                        && DIGITS_AND_MARKS.matcher(cell).matches());
        boolean showsOther = mark == ',' ? seen == POINT : seen == SEEN_COMMA || seen == COMMA;
        return showsOther && !used ? seen : mark == ',' ? COMMA : POINT;
    }

    /** As {@link #of}, for a file of numbers between blanks. In those formats a point is always a decimal one. */
    public static NumberStyle ofWords(InputFile file, Configuration hadoop, ReadOptions options) {
        NumberStyle style = of(Whitespace.words(file.head(hadoop, 1 << 14), ":", 1 << 12), options);
        return style == SEEN_COMMA || style == COMMA ? EITHER : style == DOUBTFUL ? UNKNOWN : style;
    }

    /** A sheet's own numbers have decimal points. The user's word is for those that were typed into it as text. */
    public static NumberStyle ofSheet(ReadOptions options) {
        return options.decimalMark().map(mark -> mark == ',' ? EITHER : POINT).orElse(UNKNOWN);
    }

    /** Whether the text is a number in any style. */
    public static boolean isNumber(String text) {
        try {
            EITHER.parse(text);
            return true;
        } catch (NumberFormatException e) {
            return false;
        }
    }

    /** Whether the text is a number as programs write it. */
    public static boolean isPlain(String text) {
        return PLAIN.matcher(text).matches();
    }

    private static NumberStyle seenIn(List<String> cells) {
        NumberStyle style = UNKNOWN;
        boolean grouped = false;
        for (String cell : cells) {
            if (cell.length() > MAX_LENGTH || EITHER_WAY.matcher(cell).matches()) {
                continue;
            }
            boolean comma = cell.indexOf(',') >= 0;
            if (comma && POINT_GROUPS.matcher(cell).matches()) {
                return COMMA;
            } else if (comma && WITH_COMMA.matcher(cell).matches()) {
                style = SEEN_COMMA;
            } else if (style == UNKNOWN
                    && (comma ? COMMA_GROUPS.matcher(cell).matches() : cell.indexOf('.') >= 0 && isPlain(cell))) {
                style = POINT;
            } else if (POINT_GROUPS.matcher(cell).matches()) {
                grouped |= !ADDRESS.matcher(cell).matches();
            }
        }
        return style == UNKNOWN && grouped ? DOUBTFUL : style;
    }

    /**
     * Parses a finite number.
     *
     * @throws NumberFormatException with a cause that reads on from the quoted text
     */
    public double parse(String text) {
        boolean pointIsDecimal = this == UNKNOWN || this == POINT || this == EITHER;
        double value = pointIsDecimal && isSimple(text) ? NumberInput.parseDouble(text, true) : parseWithCare(text);
        if (Double.isInfinite(value)) {
            throw new NumberFormatException("is too large");
        }
        return value;
    }

    /** Parses a value outside a table. {@code located} turns a cause into an error that names the place. */
    public double parseNonNegative(String text, String what, Function<String, InputException> located) {
        try {
            double value = parse(text);
            if (value < 0) {
                throw new NumberFormatException("is negative");
            }
            return value;
        } catch (NumberFormatException e) {
            throw located.apply("the " + what + " " + Quoted.text(text) + " " + e.getMessage());
        }
    }

    /** Digits with at most one point among them: nearly every number, and far cheaper to see than by a pattern. */
    private static boolean isSimple(String text) {
        int points = 0;
        for (int i = 0; i < text.length(); i++) {
            char c = text.charAt(i);
            if (c == '.') {
                points++;
            } else if (c < '0' || c > '9') {
                return false;
            }
        }
        return points <= 1 && text.length() > points;
    }

    private double parseWithCare(String original) {
        if (original.length() > MAX_LENGTH) {
            throw new NumberFormatException("is not a number");
        }
        if (original.indexOf('.') < 0 && isSimple(original)) {
            return NumberInput.parseDouble(original, true);
        }
        String text = original.replace('\u2212', '-');
        if (SPACE_GROUPS.matcher(text).matches()) {
            return Double.parseDouble(text.replaceAll("[^-\\d.,]", "").replace(',', '.'));
        }
        if (EITHER_WAY.matcher(text).matches()) {
            boolean comma = text.indexOf(',') >= 0;
            if (this == DOUBTFUL || this == (comma ? UNKNOWN : SEEN_COMMA)) {
                throw new NumberFormatException("is ambiguous: say --decimal comma or --decimal point");
            }
            boolean decimal = this == EITHER || comma == (this == COMMA || this == SEEN_COMMA);
            return Double.parseDouble(decimal ? text.replace(',', '.') : text.replaceAll("[.,]", ""));
        }
        if (isPlain(text) || WITH_COMMA.matcher(text).matches()) {
            return Double.parseDouble(text.replace(',', '.'));
        }
        if (COMMA_GROUPS.matcher(text).matches()) {
            return Double.parseDouble(text.replace(",", ""));
        }
        if (POINT_GROUPS.matcher(text).matches()) {
            return Double.parseDouble(text.replace(".", "").replace(',', '.'));
        }
        throw new NumberFormatException("is not a number");
    }
}
