package io.dualgap.telemetry;

import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import org.apache.commons.text.similarity.LevenshteinDistance;

/** Tells a misspelt id from a name that was never meant for one. */
final class Misspelling {
    private static final int MAX_LENGTH = 100;

    private Misspelling() {}

    /** Whether the name is within one slip of an id, and one more for every four letters, case apart. */
    static boolean resembles(String name, List<String> ids) {
        return ids.stream()
                .anyMatch(id -> distance(name, id) <= Math.max(1, id.length() / 4) + swaps(name, id)
                        || (name.length() > id.length()
                                && name.startsWith(id)
                                && !Character.isLetter(name.charAt(id.length()))));
    }

    /** Two letters in each other's place are one slip, which the distance counts as two. */
    private static int swaps(String name, String id) {
        return Arrays.equals(
                        name.chars().sorted().toArray(), id.chars().sorted().toArray())
                ? 1
                : 0;
    }

    /** The name that is most like one of the ids. */
    static String nearest(List<String> names, List<String> ids) {
        return names.stream()
                .min(Comparator.comparingDouble(name -> ids.stream()
                        .mapToDouble(id -> (double) distance(name, id) / Math.max(name.length(), id.length()))
                        .min()
                        .orElseThrow()))
                .orElseThrow();
    }

    private static int distance(String name, String id) {
        return LevenshteinDistance.getDefaultInstance().apply(plain(name), plain(id));
    }

    private static String plain(String text) {
        return text.substring(0, Math.min(text.length(), MAX_LENGTH)).toLowerCase(Locale.ROOT);
    }
}
