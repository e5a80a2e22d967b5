package io.dualgap.formats.graph;

import io.dualgap.formats.file.Whitespace;
import io.dualgap.formats.table.Column;
import io.dualgap.formats.table.Header;
import java.io.Serializable;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;

/**
 * Where the lines of a list of edges have their values. Positions count from 0.
 *
 * @param weight {@link Header#ABSENT} if there is none
 * @param most how many words a line may have
 */
public record EdgeColumns(int source, int target, int weight, int most) implements Serializable {
    public static final Column WEIGHT = Column.of("weight", "count", "value");

    static final EdgeColumns USUAL = new EdgeColumns(0, 1, 2, 3);
    static final EdgeColumns KONECT = new EdgeColumns(0, 1, 2, 4);

    public static final Column NO_WEIGHT = Column.of(
            "time", "timestamp", "unixts", "ts", "t", "date", "epoch", "year", "id", "type", "label", "layer");
    private static final Pattern LEAD = Pattern.compile("(?i)^[#%]++\\h*+((columns|fields|format)\\h*+:)?");
    private static final int MAX_COLUMNS = 16;

    /** As the first comment that names them, or as usual. */
    static EdgeColumns of(List<String> comments, String firstEdge) {
        int width = Whitespace.words(firstEdge, "", MAX_COLUMNS).size();
        return comments.stream()
                .map(line -> new Header(Whitespace.words(LEAD.matcher(line).replaceFirst(""), "<>", MAX_COLUMNS)))
                .flatMap(names -> named(names, width).stream())
                .findFirst()
                .orElse(USUAL);
    }

    /** Prose has "from" and "to" too, but seldom side by side, and with one word for each column. */
    private static Optional<EdgeColumns> named(Header names, int width) {
        int source = names.find(Column.SRC);
        int target = names.find(Column.DST);
        int next = Math.max(source, target) + 1;
        if (Math.min(source, target) == Header.ABSENT
                || Math.abs(source - target) > 1
                || (names.size() != width && (next > 2 || names.size() > 3))) {
            return Optional.empty();
        }
        boolean weighsNext = next == names.size()
                ? next == 2
                : !NO_WEIGHT.matches(names.names().get(next));
        int weight = names.has(WEIGHT) ? names.find(WEIGHT) : weighsNext ? next : Header.ABSENT;
        return Optional.of(new EdgeColumns(source, target, weight, Math.max(USUAL.most, names.size())));
    }
}
