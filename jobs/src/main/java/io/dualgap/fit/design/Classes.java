package io.dualgap.fit.design;

import io.dualgap.formats.file.NumberStyle;
import io.dualgap.formats.table.Cursor;
import java.io.Serializable;
import java.text.Normalizer;
import java.util.Collection;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/**
 * The labels of a classification, from least to greatest. Labels that are the same number or truth value are one class.
 */
public record Classes(List<String> names) implements Serializable {
    private static final Map<Object, Object> TWINS = Map.of(true, 1.0, 1.0, true, false, 0.0, 0.0, false);

    /** Keeps each class's first spelling. They are ordered as numbers if all are numbers, and else as text. */
    public static Classes of(Collection<String> spellings) {
        Map<Object, String> distinct = new LinkedHashMap<>();
        spellings.forEach(spelling -> distinct.putIfAbsent(key(spelling), spelling));
        boolean numeric = distinct.keySet().stream().allMatch(Double.class::isInstance);
        Comparator<String> order =
                numeric ? Comparator.comparing(name -> (Double) key(name)) : Comparator.naturalOrder();
        return new Classes(distinct.values().stream().sorted(order).toList());
    }

    public static Object key(String spelling) {
        try {
            return NumberStyle.POINT.parse(spelling) + 0.0;
        } catch (NumberFormatException notANumber) {
            return Cursor.isTruthValue(spelling)
                    ? (Object) Boolean.valueOf(spelling)
                    : Normalizer.normalize(spelling, Normalizer.Form.NFC);
        }
    }

    /**
     * The class of each spelling, or −1. True stands for 1 and false for 0, or the reverse, where only one is a class.
     */
    public int[] find(List<String> spellings) {
        Map<Object, Integer> positions = new HashMap<>();
        for (int position = 0; position < names.size(); position++) {
            positions.putIfAbsent(key(names.get(position)), position);
        }
        TWINS.forEach((one, other) -> positions.computeIfAbsent(one, absent -> positions.get(other)));
        return spellings.stream()
                .mapToInt(spelling -> positions.getOrDefault(key(spelling), -1))
                .toArray();
    }

    /** Whether a binary loss takes the class as +1. A lone class is positive unless it is a number up to 0. */
    boolean isPositive(int position) {
        return names.size() > 1 ? position == 1 : !(key(names.get(0)) instanceof Double number) || number > 0;
    }

    /** Completes a lone class to two, so that a model can name either answer. */
    public Classes paired() {
        if (names.size() > 1) {
            return this;
        }
        String only = names.get(0);
        return new Classes(
                isPositive(0) ? List.of(key(only) instanceof Double ? "-1" : "not " + only, only) : List.of(only, "1"));
    }

    public Classes without(List<String> others) {
        return new Classes(names.stream().filter(name -> !others.contains(name)).toList());
    }
}
