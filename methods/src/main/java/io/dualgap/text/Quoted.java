package io.dualgap.text;

import java.util.Collection;
import java.util.function.Function;
import java.util.stream.Collectors;

/** Users' text inside our messages: quoted, on one line, and not too long. */
public final class Quoted {
    private static final int MAX_LENGTH = 80;
    private static final int MAX_ITEMS = 6;

    private Quoted() {}

    public static String text(String text) {
        String shown = text.length() > MAX_LENGTH ? text.substring(0, MAX_LENGTH) + "..." : text;
        return "'" + shown.replaceAll("\\p{Cntrl}", "?") + "'";
    }

    /** The first few items, and how many more there are. */
    public static String list(Collection<String> items) {
        return few(items, MAX_ITEMS, Quoted::text);
    }

    /** The same for items that have words of their own. */
    public static <T> String few(Collection<T> items, int most, Function<T, String> words) {
        String shown = items.stream().limit(most).map(words).collect(Collectors.joining(", "));
        return items.size() > most ? shown + " and " + (items.size() - most) + " more" : shown;
    }
}
