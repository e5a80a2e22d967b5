package io.dualgap.formats.delimited;

import io.dualgap.formats.table.Column;
import io.dualgap.formats.table.Cursor;
import io.dualgap.formats.table.Header;
import io.dualgap.formats.time.Instants;
import io.dualgap.text.RateUnit;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Tells the rows that a sheet has around its data: one of units, those that sum it up, and rules. */
public final class NonDataRows {
    private static final int ROWS_EXAMINED = 20;
    private static final int MAX_WORD = 30;
    private static final Pattern UNIT =
            Pattern.compile("(?i)[(\\[].+[)\\]]|(1|[\\p{L}\\p{Sc}]+) ?(/| per ).+|%|\\p{Sc}|°.?"
                    + "|[kmgt]?(i?b|bps|bits?|bytes?)|octets?|packets?|pps|[mµun]?s|sec(ond)?s?"
                    + "|min(ute)?s?|h|h(ou)?rs?|days?"
                    + "|years?|[kcm]?m[23²³]?|mi(les?)?|ft|mph|kph|[km]?g|lbs?|[km]?wh?|[kh]?pa|usd|eur|gbp|percent"
                    + "|veh(icles)?|vph|pcu|trips|persons|counts?");
    private static final Set<String> STATISTICS = Set.of("average", "avg", "mean", "min", "max", "minimum", "maximum");

    /** What psql and mysql draw around the rows of a query. */
    private static final Pattern RULE = Pattern.compile("\\+?-+(\\+-+)+\\+?|\\(\\d+ rows?\\)");

    /** The columns of ids that a header has. */
    private final int[] ids;

    private final int time;
    private final boolean pairs;

    NonDataRows(Header header) {
        this.ids = Stream.of(Column.LINK, Column.SRC, Column.DST, Column.NODE)
                .mapToInt(header::find)
                .filter(column -> column != Header.ABSENT)
                .toArray();
        this.time = header.find(Column.TIME);
        this.pairs = header.has(Column.SRC) && header.has(Column.DST);
    }

    /**
     * The first row if it is one of units, and otherwise nothing. It has no number, and above a column of numbers it
     * has a known unit, or any word if it lacks a time. A row of dashes says that there are no units, but among nothing
     * but words a dash is one too.
     */
    List<String> units(List<String> body, Delimiter delimiter) {
        List<List<String>> rows = body.stream()
                .filter(line -> !line.startsWith("# "))
                .map(delimiter::split)
                .filter(row -> !row.stream().allMatch(String::isEmpty))
                .limit(ROWS_EXAMINED)
                .toList();
        if (rows.isEmpty() || rows.get(0).stream().anyMatch(Cursor::isAmount)) {
            return List.of();
        }
        List<String> first = rows.get(0);
        boolean untimed = time >= 0 && time < first.size() && isBlank(first.get(time));
        boolean named = IntStream.range(0, first.size())
                .filter(column -> column != time && Arrays.stream(ids).noneMatch(id -> id == column))
                .filter(column -> isUnit(first.get(column)) || (untimed && !isBlank(first.get(column))))
                .anyMatch(column ->
                        rows.stream().anyMatch(row -> column < row.size() && Cursor.isAmount(row.get(column))));
        boolean timed = time >= 0 && time < first.size() && Instants.isInstant(first.get(time));
        boolean dashes = first.stream().allMatch(NonDataRows::isBlank)
                && (ids.length > 0
                        || first.stream().anyMatch(cell -> cell.length() > 1)
                        || rows.stream().flatMap(List::stream).anyMatch(Cursor::isAmount));
        return (named && !timed) || dashes ? first : List.of();
    }

    private static boolean isBlank(String cell) {
        return cell.chars().allMatch(character -> character == '-');
    }

    private static boolean isUnit(String cell) {
        return cell.length() <= MAX_WORD
                && !Cursor.isMissing(cell)
                && !cell.matches("\\([\\d.,]+\\)")
                && (RateUnit.parse(cell).isPresent() || UNIT.matcher(cell).matches());
    }

    /** Whether the row is a rule, or is named as a sum or a mean and lacks the time or an id that data must have. */
    boolean isSummary(String[] cells) {
        if (isRule(cells)) {
            return true;
        }
        boolean lacksId = false;
        for (int id : ids) {
            lacksId |= id >= cells.length || cells[id].isEmpty();
        }
        if (!lacksId && (ids.length == 0 || time < 0 || (time < cells.length && !cells[time].isEmpty()))) {
            return false;
        }
        return Stream.of(cells).anyMatch(cell -> isTotal(cell) || STATISTICS.contains(cell.toLowerCase(Locale.ROOT)))
                && words(cells).size() == 1;
    }

    private static boolean isRule(String[] cells) {
        return (cells.length == 1 || cells[1].isEmpty())
                && RULE.matcher(cells[0]).matches()
                && Stream.of(cells).skip(1).allMatch(String::isEmpty);
    }

    /**
     * Whether the row is a sum if no other follows: it begins with "Total", and has no other name. In a table of pairs
     * that word must stand for both ends, and in a column of times it is for {@code Chronology} to judge.
     */
    boolean mayClose(String[] cells) {
        if (cells.length == 1) {
            return false;
        }
        int first = firstFilled(cells);
        return isTotal(cells[first])
                && (first != time || ids.length > 0)
                && Stream.of(cells).anyMatch(Cursor::isAmount)
                && words(cells).stream().allMatch(word -> isTotal(word) || word.equalsIgnoreCase("all"))
                && !(pairs && Arrays.stream(ids).anyMatch(id -> id < cells.length && Cursor.isAmount(cells[id])));
    }

    static int firstFilled(String[] cells) {
        int first = 0;
        while (cells[first].isEmpty()) {
            first++;
        }
        return first;
    }

    private static List<String> words(String[] cells) {
        return Stream.of(cells)
                .filter(cell -> !Cursor.isMissing(cell) && !Cursor.isAmount(cell))
                .toList();
    }

    /** Asked of every row, so most are ruled out by their first letter. */
    public static boolean isTotal(String cell) {
        return !cell.isEmpty()
                && cell.length() <= MAX_WORD
                && "tsg".indexOf(Character.toLowerCase(cell.charAt(0))) >= 0
                && Column.TOTAL.matches(cell.replace(":", ""));
    }
}
