package io.dualgap.formats.delimited;

import io.dualgap.formats.file.NumberStyle;
import io.dualgap.formats.table.Column;
import io.dualgap.formats.table.CursorView;
import io.dualgap.formats.table.Header;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * A matrix with origins down its left edge and destinations along its top, unless its corner says the reverse, as rows
 * {@code [time],src,dst,value}. An empty cell is a pair left out, and so is a last row or column of totals, or a last
 * column of remarks.
 */
final class SquareCursor extends CursorView {
    private static final int SIDE = 0;
    private static final int TOP = 1;
    private static final int VALUE = 2;
    private static final int ROWS_EXAMINED = 20;

    private static final Pattern DESTINATIONS =
            Pattern.compile("(?i)destination|(d|dst|dest|to)[_ ](zone|taz|node|id)");

    private final List<String> edge;

    /** The column of the left edge: 1 after a column of times, and otherwise 0. */
    private final int corner;

    private final int end;
    private int column;

    SquareCursor(TextCursor rows, Column value) {
        super(headerFor(rows.header(), value), rows);
        this.edge = rows.header().names();
        this.corner = corner(edge);
        this.end = end(edge);
        this.column = end;
    }

    private static Header headerFor(Header edge, Column value) {
        Stream<Column> columns = namesDestinations(edge.names().get(corner(edge.names())))
                ? Stream.of(Column.DST, Column.SRC, value, Column.TIME)
                : Stream.of(Column.SRC, Column.DST, value, Column.TIME);
        return new Header(
                columns.limit(3L + corner(edge.names())).map(Column::name).toList());
    }

    /** A corner heads the column below it, as in a pivot table. Of two names, as in to/from, the first does. */
    private static boolean namesDestinations(String corner) {
        String side = corner.split("[/\\\\]", -1)[0];
        return Column.DST.matches(side) || DESTINATIONS.matcher(side).lookingAt();
    }

    private static int corner(List<String> edge) {
        return edge.size() > 2 && Column.TIME.matches(edge.get(0)) ? 1 : 0;
    }

    private static int end(List<String> edge) {
        int end = edge.size();
        while (end > 1 && edge.get(end - 1).isEmpty()) {
            end--;
        }
        return Column.TOTAL.matches(edge.get(end - 1)) ? end - 1 : end;
    }

    /**
     * The cells as a top edge, if the rows below begin with its ids. A list of pairs without a header must not pass, so
     * under a corner that does not name the edges, the ids down the side must be exactly those along the top.
     */
    static Optional<Header> edge(List<String> cells, Delimiter delimiter, List<String> body) {
        int corner = corner(cells);
        List<List<String>> rows = body.stream()
                .limit(3L * ROWS_EXAMINED)
                .map(delimiter::split)
                .filter(row -> row.size() > corner + 1
                        && !row.get(corner).isEmpty()
                        && !Column.TOTAL.matches(row.get(corner))
                        && !row.get(0).startsWith("# "))
                .limit(ROWS_EXAMINED)
                .toList();
        List<String> side = rows.stream().map(row -> row.get(corner)).toList();
        // R leaves the corner out, and so does any table that is laid out with spaces.
        boolean cornerless = corner == 0
                && !cells.get(0).isEmpty()
                && !rows.isEmpty()
                && end(rows.get(0)) > end(cells) + (end(cells) < cells.size() ? 1 : 0);
        List<String> edge = withoutRemarks(
                cornerless ? Stream.concat(Stream.of(""), cells.stream()).toList() : cells, corner, rows);
        List<String> top = edge.subList(corner + 1, Math.max(corner + 1, end(edge)));
        String name = edge.get(corner);
        boolean labelled = name.isEmpty()
                || name.matches(".*[/\\\\].*")
                || Column.SRC.matches(name)
                || namesDestinations(name)
                || Column.NODE.matches(name);
        boolean fits = labelled
                ? side.stream().anyMatch(new HashSet<>(top)::contains)
                : !name.matches("[1-9]\\d*")
                        && side.size() > 1
                        && new HashSet<>(top).containsAll(side)
                        && Set.copyOf(side).size() == Math.min(top.size(), ROWS_EXAMINED);
        List<String> headings = new ArrayList<>(edge);
        nameBelow(corner, top, body, delimiter).ifPresent(below -> headings.set(corner, below));
        return fits ? Optional.of(new Header(headings)) : Optional.empty();
    }

    /** Under several rows of headings, pandas names the top in the corner, and the side in a row of its own. */
    private static Optional<String> nameBelow(int corner, List<String> top, List<String> body, Delimiter delimiter) {
        return body.stream()
                .limit(1)
                .map(delimiter::split)
                .filter(row ->
                        row.size() > corner && row.stream().skip(corner + 1L).allMatch(String::isEmpty))
                .map(row -> row.get(corner))
                .filter(name -> !name.isEmpty() && !top.contains(name))
                .findFirst();
    }

    /** Takes the names off the last columns, if they hold only words and no row has their name. */
    private static List<String> withoutRemarks(List<String> edge, int corner, List<List<String>> rows) {
        List<String> names = new ArrayList<>(edge);
        for (int last = names.size() - 1; last > corner + 1; last--) {
            int column = last;
            List<String> cells = rows.stream()
                    .map(row -> column < row.size() ? row.get(column) : "")
                    .filter(cell -> !isMissing(cell) && !cell.matches("(?i)x|inf|infinity"))
                    .toList();
            if (cells.isEmpty()
                    || cells.stream().anyMatch(NumberStyle::isNumber)
                    || rows.stream().anyMatch(row -> row.get(corner).equals(edge.get(column)))) {
                break;
            }
            names.set(column, "");
        }
        return names;
    }

    @Override
    public boolean next() {
        while (true) {
            if (++column >= end) {
                if (!rows.next()) {
                    return false;
                }
                column = Column.TOTAL.matches(rows.id(corner))
                                && !edge.subList(0, end).contains(rows.id(corner))
                        ? end
                        : corner;
            } else if (!isLeftOut()) {
                return true;
            }
        }
    }

    /** People mark the diagonal in many ways. Elsewhere, NA is no number and no zero either. */
    private boolean isLeftOut() {
        String cell = rows.text(column);
        return cell.isEmpty()
                || cell.equals("-")
                || (text(SIDE).equals(text(TOP)) && (isMissing(cell) || cell.equalsIgnoreCase("x")));
    }

    @Override
    public String text(int index) {
        return switch (index) {
            case Header.ABSENT -> "";
            case SIDE -> rows.text(corner);
            case TOP -> edge.get(column);
            case VALUE -> rows.text(column);
            default -> rows.text(0);
        };
    }

    @Override
    protected String nameOf(int index) {
        return index == VALUE ? edge.get(column) : super.nameOf(index);
    }
}
