package io.dualgap.formats;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.dualgap.CommandTest;
import io.dualgap.InputException;
import io.dualgap.ReadOptions;
import io.dualgap.TestSpark;
import io.dualgap.formats.table.Column;
import io.dualgap.formats.table.Cursor;
import io.dualgap.formats.table.Layout;
import io.dualgap.formats.table.Table;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.spark.api.java.JavaRDD;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** One large file is shared among tasks, and must read as it does from first line to last. */
class LargeTableTest extends CommandTest {
    private static final int ROWS = 9000;

    /** Long rows make a large file that is quick to parse. */
    private static final String REMARK = "é".repeat(1500);

    private Table table(String top, String lineEnd, IntFunction<String> row) {
        String text = top + lineEnd + IntStream.range(0, ROWS).mapToObj(row).collect(Collectors.joining(lineEnd));
        return Input.table(
                TestSpark.session(),
                file("large.csv", text.getBytes(StandardCharsets.UTF_8)).toString(),
                Layout.requiring(Column.LINK, Column.of("load")),
                ReadOptions.defaults());
    }

    private static Iterator<String> rows(Cursor cursor) {
        List<String> rows = new ArrayList<>();
        while (cursor.next()) {
            rows.add(cursor.place() + " " + cursor.text(0) + " " + cursor.number(1) + " "
                    + cursor.text(2).length());
        }
        return rows.iterator();
    }

    private static List<String> read(Table table, int tasks) {
        List<String> inOrder = new ArrayList<>();
        table.forEachPart(cursor -> rows(cursor).forEachRemaining(inOrder::add));
        JavaRDD<String> shared = table.mapParts(LargeTableTest::rows);
        assertThat(shared.getNumPartitions()).isEqualTo(tasks);
        assertThat(shared.collect()).isEqualTo(inOrder);
        return inOrder;
    }

    @ParameterizedTest
    @ValueSource(strings = {"\n", "\r\n", "\n\n# a comment\n"})
    void rowsKeepTheirCellsAndLines(String lineEnd) {
        Table table = table(
                "\uFEFF\"A title\"\nlink,load,remark", lineEnd, k -> "\"a, \"\"" + k + "\"\"\"," + k + "," + REMARK);
        assertThat(read(table, 3)).hasSize(ROWS);
    }

    @Test
    void onlyTheFilesLastRowIsTakenForATotal() {
        assertThat(read(table("link,load,remark", "\n", k -> "Total," + k + "," + " ".repeat(3000)), 3))
                .hasSize(ROWS - 1);
    }

    @ParameterizedTest
    @ValueSource(strings = {"\"two\nlines\"", "5\" disk", "one\rb,1,"})
    void aFileWithALineThatCannotBeReadAloneStaysWhole(String remark) {
        assertThat(read(table("link,load,remark", "\n", k -> "a," + k + "," + (k == 7000 ? remark : REMARK)), 1))
                .hasSizeGreaterThanOrEqualTo(ROWS);
    }

    @Test
    void anErrorNamesItsLineInTheWholeFile() {
        JavaRDD<String> rows = table("link,load,remark", "\n", k -> "a," + (k == 7000 ? "five" : k) + "," + REMARK)
                .mapParts(LargeTableTest::rows);
        assertThatThrownBy(() -> InputException.unwrapping(rows::count))
                .hasMessageContaining("large.csv, line 7002: 'five'");
    }
}
