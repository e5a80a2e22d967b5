package io.dualgap.examples;

import io.dualgap.formats.table.Cursor;
import io.dualgap.methods.Internal;
import java.io.Serializable;
import java.text.Normalizer;
import java.time.Instant;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.format.DateTimeFormatter;
import java.time.format.DateTimeParseException;
import java.time.temporal.TemporalAccessor;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Pattern;

/**
 * The words of each column that holds some. A word is the feature {@code column=word}, which is 1 in its rows.
 *
 * @param words for each column, in order of text
 */
@Internal
public record Vocabulary(Map<String, List<String>> words) implements Serializable {
    public static final Vocabulary NONE = new Vocabulary(Map.of());

    private static final Pattern WHOLE = Pattern.compile("-?\\d++\\.0++");
    private static final Pattern ISO_TIME = Pattern.compile("\\d{4}-\\d\\d-\\d\\d[T ]\\d\\d:[-+:.\\dZ]++");

    public static String feature(String column, String word) {
        return column + "=" + word;
    }

    /**
     * A cell as a word. Programs spell a whole number, a time or a truth value in several ways, which are one word
     * here.
     */
    static String wordAt(Cursor cursor, int column) {
        String text =
                cursor.value(column) instanceof Double number && Math.abs(number) < 1e15 && number == Math.rint(number)
                        ? Long.toString(number.longValue())
                        : cursor.text(column);
        if (text.endsWith("0") && WHOLE.matcher(text).matches()) {
            return text.substring(0, text.indexOf('.'));
        } else if (text.indexOf(':') > 0 && ISO_TIME.matcher(text).matches()) {
            return time(text);
        }
        return Cursor.isTruthValue(text)
                ? text.toLowerCase(Locale.ROOT)
                : Normalizer.normalize(text, Normalizer.Form.NFC);
    }

    /** In ISO 8601: in UTC if it has an offset, and as a date if it is a local midnight. */
    private static String time(String text) {
        try {
            TemporalAccessor time = DateTimeFormatter.ISO_DATE_TIME.parseBest(
                    text.replace(' ', 'T'), Instant::from, LocalDateTime::from);
            return time instanceof LocalDateTime local && local.toLocalTime().equals(LocalTime.MIDNIGHT)
                    ? local.toLocalDate().toString()
                    : time.toString();
        } catch (DateTimeParseException noTime) {
            return text;
        }
    }

    /** The features of a column: its words, or else itself. */
    public List<String> featuresOf(String column) {
        List<String> own = words.get(column);
        return own == null
                ? List.of(column)
                : own.stream().map(word -> feature(column, word)).toList();
    }

    /** The columns from which some features come. */
    List<String> columnsOf(List<String> features) {
        Map<String, String> sources = new HashMap<>();
        words.keySet().forEach(column -> featuresOf(column).forEach(feature -> sources.put(feature, column)));
        return features.stream()
                .map(feature -> sources.getOrDefault(feature, feature))
                .distinct()
                .toList();
    }
}
