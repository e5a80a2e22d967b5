package io.dualgap.text;

import java.io.Serializable;
import java.text.Normalizer;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.apache.commons.text.similarity.LevenshteinDistance;

/** Users' ids, numbered in order of first appearance. Files are joined by this text, never by position. */
public final class Ids implements Serializable {
    /** What {@link #find} gives for an unknown id. */
    public static final int ABSENT = -1;

    private final List<String> names = new ArrayList<>();
    private final Map<String, Integer> numbers = new HashMap<>();

    public static Ids of(Iterable<String> names) {
        Ids ids = new Ids();
        names.forEach(ids::add);
        return ids;
    }

    /** Returns the id's number, giving it the next one if it is new. Only the ids' builder calls this. */
    public int add(String name) {
        return numbers.computeIfAbsent(name, added -> {
            names.add(added);
            return names.size() - 1;
        });
    }

    /** An accent may be part of its letter in one file, and follow it in another, as macOS writes it. */
    public int find(String name) {
        Integer number = numbers.get(name);
        if (number == null) {
            number = numbers.get(Normalizer.normalize(name, Normalizer.Form.NFC));
        }
        return number != null ? number : numbers.getOrDefault(Normalizer.normalize(name, Normalizer.Form.NFD), ABSENT);
    }

    public String name(int number) {
        return names.get(number);
    }

    public List<String> names() {
        return Collections.unmodifiableList(names);
    }

    public int size() {
        return names.size();
    }

    /** The cause to report for an id that is not here, with the nearest one that is. */
    public String unknown(String kind, String name) {
        LevenshteinDistance distance = LevenshteinDistance.getDefaultInstance();
        String wanted = name.substring(0, Math.min(name.length(), 100)).toLowerCase(Locale.ROOT);
        String hint = names.stream()
                .min(Comparator.comparingInt(known -> distance.apply(wanted, known.toLowerCase(Locale.ROOT))))
                .map(nearest -> "; the nearest is " + Quoted.text(nearest))
                .orElse("");
        return "unknown " + kind + " " + Quoted.text(name) + hint;
    }
}
