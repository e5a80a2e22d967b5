package io.dualgap.formats.edgelist;

import io.dualgap.formats.FileFormat;
import io.dualgap.formats.Input;
import io.dualgap.formats.file.FileHead;
import io.dualgap.formats.file.Whitespace;
import io.dualgap.formats.table.Column;
import io.dualgap.formats.table.Header;
import io.dualgap.formats.table.Layout;
import java.util.Collections;
import java.util.List;

/** Tells a table of edges from a SNAP list, in which any two words are an edge. */
final class EdgeFormat {
    static final Layout TABLE = Layout.requiring(Column.SRC, Column.DST);
    private static final int LINES_EXAMINED = 1000;

    private EdgeFormat() {}

    /** A table has a header, or commas. A list has neither, though a comment in it may name its columns. */
    static boolean isTable(Input input) {
        if (input.format() != FileFormat.TEXT) {
            return true;
        }
        List<String> lines = input.head()
                .lines()
                .map(Whitespace::trim)
                .filter(line -> !line.isEmpty() && !FileHead.isComment(line))
                .limit(LINES_EXAMINED)
                .toList();
        return (!lines.isEmpty() && lines.get(0).matches("\\S*[,;]\\S*|\\S+[,;]\\s.*"))
                || hasWordsAboveNumbers(lines)
                || (input.hasHeader(TABLE) && !hasEdgeLikeHeader(lines));
    }

    /** Such a first line is a header, whatever it calls the columns, and must not pass for an edge. */
    private static boolean hasWordsAboveNumbers(List<String> lines) {
        return lines.size() > 2
                && lines.get(0).matches("\"?\\p{L}\\S*+\\s++\"?\\p{L}.*")
                && lines.stream().skip(1).allMatch(line -> line.matches("\"?\\d++\"?(\\s++\"?\\d.*)?"));
    }

    /** In a graph of words, "head tail" is no header below a title: its ends are on other edges too. */
    private static boolean hasEdgeLikeHeader(List<String> lines) {
        List<List<String>> rows =
                lines.stream().map(line -> List.of(line.split("\\s+", 4))).toList();
        return rows.stream().allMatch(row -> row.size() > 1 && row.size() < 4)
                && rows.stream()
                        .filter(row -> TABLE.test().accepts(new Header(row)))
                        .findFirst()
                        .filter(header -> !header.equals(rows.get(0)))
                        .filter(header -> rows.stream()
                                .anyMatch(row -> !row.equals(header) && !Collections.disjoint(row, header)))
                        .isPresent();
    }
}
