package io.dualgap.formats.table;

import io.dualgap.text.Quoted;
import java.io.Serializable;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/** A table's column names, as written. */
public record Header(List<String> names) implements Serializable {
    /** What {@link #find} gives for a column that the table lacks. */
    public static final int ABSENT = -1;

    private static final Pattern UNIT = Pattern.compile("[(\\[]([^(\\[]{1,20})[)\\]]$");

    /** Finds a column whatever its case and spacing, and with or without a unit in brackets. */
    public int find(Column column) {
        List<String> plain = plainNames();
        return column.names().stream()
                .mapToInt(plain::indexOf)
                .filter(index -> index != ABSENT)
                .findFirst()
                .orElse(ABSENT);
    }

    /** Finds a column that the user names: as written, or failing that in any case. */
    public int findNamed(String name) {
        return names.contains(name)
                ? names.indexOf(name)
                : IntStream.range(0, size())
                        .filter(i -> names.get(i).equalsIgnoreCase(name))
                        .findFirst()
                        .orElse(ABSENT);
    }

    /** The names, with any that differs only by case from a wanted one that is absent spelled as that one. */
    public List<String> spelledAs(List<String> wanted) {
        Set<String> present = new HashSet<>(names);
        Set<String> exact = new HashSet<>(wanted);
        Map<String, String> absent = new TreeMap<>(String.CASE_INSENSITIVE_ORDER);
        wanted.stream().filter(name -> !present.contains(name)).forEach(name -> absent.putIfAbsent(name, name));
        return names.stream()
                .map(name -> exact.contains(name) ? name : absent.getOrDefault(name, name))
                .toList();
    }

    /** Whether the column has a name. A data frame's index has none, or the one that pandas gives it on reading. */
    public boolean isNamed(int column) {
        return !names.get(column).isEmpty() && !names.get(column).equals("Unnamed: 0");
    }

    /** What stands in brackets at the end of a column's name, or "". */
    public String unit(int column) {
        Matcher unit = UNIT.matcher(names.get(column));
        return unit.find() ? unit.group(1).strip() : "";
    }

    public String unit(Column column) {
        return has(column) ? unit(find(column)) : "";
    }

    public String withoutUnit(int column) {
        return UNIT.matcher(names.get(column)).replaceFirst("").strip();
    }

    public boolean has(Column column) {
        return find(column) != ABSENT;
    }

    boolean repeats(int index) {
        List<String> plain = plainNames();
        return plain.lastIndexOf(plain.get(index)) != index;
    }

    public int size() {
        return names.size();
    }

    private List<String> plainNames() {
        return names.stream().map(Column::plain).toList();
    }

    @Override
    public String toString() {
        return Quoted.list(names);
    }
}
