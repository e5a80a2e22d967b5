package io.dualgap.formats;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.dualgap.CommandTest;
import io.dualgap.InputException;
import io.dualgap.ReadOptions;
import io.dualgap.TestSpark;
import io.dualgap.formats.table.Column;
import io.dualgap.formats.table.Layout;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Files as people save them. */
class TableTest extends CommandTest {
    private static final String CLEAN = "src,dst,weight\nZürich,São Paulo,1234.5\n007,7,0.25\n";
    private static final List<String> ROWS = List.of("Zürich|São Paulo|1234.5", "007|7|0.25");
    private static final Column WEIGHT = Column.of("weight", "metric");

    private static List<String> read(Path path, ReadOptions options) {
        List<String> rows = new ArrayList<>();
        Input.table(TestSpark.session(), path.toString(), Layout.requiring(Column.SRC, Column.DST), options)
                .forEachPart(cursor -> {
                    while (cursor.next()) {
                        rows.add(cursor.id(cursor.find(Column.SRC)) + "|" + cursor.id(cursor.find(Column.DST)) + "|"
                                + cursor.number(cursor.find(WEIGHT)));
                    }
                });
        return rows;
    }

    private List<String> read(byte[] bytes) {
        return read(file("table", bytes), ReadOptions.defaults());
    }

    @ParameterizedTest
    @ValueSource(strings = {"UTF-8", "UTF-16", "UTF-16LE", "UTF-16BE", "x-UTF-16LE-BOM", "windows-1252"})
    void encodings(String charset) {
        assertThat(read(CLEAN.getBytes(Charset.forName(charset)))).isEqualTo(ROWS);
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "\uFEFFsrc,dst,weight\r\nZürich,São Paulo,1234.5\r007,7,0.25",
                "sep=;\nsrc;dst;weight\nZürich;São Paulo;1.234,5\n007;7;0,25\n",
                "\"May\n\n Metric (ms)\tN\tTO\tFrom\n1234.5\tx\tSão Paulo\tZürich\n\t\t\t\n2.5e-1\t\t7\t007\n",
                "# src   dst  weight\nZürich  \"São Paulo\"  1234.5\n# a note\n  007 7 .25\n",
                "\"src\",\"dst\",\"weight\",\n Zürich , São Paulo ,\"1,234.5\",\n\"007\",\"7\",\"0.25\",,\n"
            })
    void dialects(String text) {
        assertThat(read(text.getBytes(StandardCharsets.UTF_8))).isEqualTo(ROWS);
    }

    @ParameterizedTest
    @ValueSource(strings = {"gz", "bzip2", "xz"})
    void compressionIsToldByContentAndDamageIsReported(String codec) {
        byte[] bytes = AsSavedTest.packed(codec, CLEAN.getBytes(StandardCharsets.UTF_8));
        assertThat(read(bytes)).isEqualTo(ROWS);
        assertThatThrownBy(() -> read(Arrays.copyOf(bytes, bytes.length - 12)))
                .isInstanceOf(InputException.class)
                .hasMessageContaining("cannot be read");
    }

    @Test
    void foldersAndGlobsJoinFilesWhoseColumnsDiffer() {
        file("parts/a.csv", "src,dst,weight", "Zürich,São Paulo,1234.5");
        file("parts/b.csv", "weight;dst;src", "0,25;7;007");
        file("parts/_SUCCESS", "");

        assertThat(read(work.resolve("parts"), ReadOptions.defaults())).isEqualTo(ROWS);
        assertThat(read(work.resolve("parts/*.csv"), ReadOptions.defaults())).isEqualTo(ROWS);
    }

    @Test
    void anAmbiguousNumberNamesTheOptionThatSettlesIt() {
        Path path = file("table", "src;dst;weight", "A;B;1,234");

        assertThatThrownBy(() -> read(path, ReadOptions.defaults())).hasMessageContainingAll("line 2", "--decimal");
        assertThat(read(path, ReadOptions.defaults().decimalMark(','))).containsExactly("A|B|1.234");
        assertThat(read(path, ReadOptions.defaults().decimalMark('.'))).containsExactly("A|B|1234.0");
    }

    @Test
    void linesAreCountedThroughTitlesAndQuotedLineBreaks() {
        assertThatThrownBy(() -> read(
                        file("table", "title", "src,dst,weight", "\"A\nA\",B,1", "", "A,C,x"), ReadOptions.defaults()))
                .hasMessageContaining("line 6");
    }
}
