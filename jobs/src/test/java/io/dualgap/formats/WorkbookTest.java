package io.dualgap.formats;

import static org.assertj.core.api.Assertions.assertThat;

import io.dualgap.CommandTest;
import io.dualgap.Csv;
import io.dualgap.Result;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Workbooks, written here part by part as the standard lays them out. */
class WorkbookTest extends CommandTest {
    private static final String TYPES = "application/vnd.openxmlformats-officedocument.spreadsheetml.";
    private static final String LINKS = "links: link,src,dst / ab,A,B / ba,B,A";

    /**
     * A sheet is "name: row / row &amp; merged ranges". A cell is a number, text, or its XML from the attributes on,
     * after a "&lt;". The styles are 1 for a date and time, 2 for a date, 3 for a time of day, 4 for three digits and 5
     * for a unit.
     */
    private Path workbook(String... sheets) throws IOException {
        Map<String, String> parts = new LinkedHashMap<>();
        List<String> strings = new ArrayList<>();
        StringBuilder names = new StringBuilder();
        StringBuilder relations = new StringBuilder();
        for (int k = 0; k < sheets.length; k++) {
            String[] nameAndRows = sheets[k].split(": ", 2);
            names.append("<sheet name='%s' sheetId='%d' r:id='s%2$d'/>".formatted(nameAndRows[0], k));
            relations.append("<Relationship Id='s%d' Target='worksheets/s%1$d.xml'/>".formatted(k));
            String[] rowsAndMerges = (nameAndRows[1] + " & ").split(" & ", -1);
            parts.put(
                    "xl/worksheets/s" + k + ".xml",
                    "<worksheet>" + sheet(rowsAndMerges[0].split(" / "), strings)
                            + rowsAndMerges[1].replaceAll("\\S+", "<mergeCells><mergeCell ref='$0'/></mergeCells>")
                            + "</worksheet>");
        }
        parts.put(
                "[Content_Types].xml",
                ("<Types><Override PartName='/xl/workbook.xml' ContentType='%ssheet.main+xml'/>"
                                + "<Override PartName='/xl/sharedStrings.xml' ContentType='%1$ssharedStrings+xml'/>"
                                + "<Override PartName='/xl/styles.xml' ContentType='%1$sstyles+xml'/></Types>")
                        .formatted(TYPES));
        parts.put(
                "xl/workbook.xml",
                "<workbook xmlns:r='http://schemas.openxmlformats.org/officeDocument/2006/relationships'>" + "<sheets>"
                        + names + "</sheets></workbook>");
        parts.put("xl/_rels/workbook.xml.rels", "<Relationships>" + relations + "</Relationships>");
        parts.put(
                "xl/sharedStrings.xml",
                strings.stream()
                        .map(text -> "<si><t>" + text + "</t></si>")
                        .collect(Collectors.joining("", "<sst>", "</sst>")));
        parts.put(
                "xl/styles.xml",
                "<styleSheet><numFmts><numFmt numFmtId='164' formatCode='000'/>"
                        + "<numFmt numFmtId='165' formatCode='[Red]0.0 \"Mbit/s\"'/></numFmts><cellXfs>"
                        + Stream.of(0, 22, 14, 20, 164, 165)
                                .map(id -> "<xf numFmtId='" + id + "'/>")
                                .collect(Collectors.joining())
                        + "</cellXfs></styleSheet>");
        Path path = work.resolve("book.xlsx");
        try (ZipOutputStream zip = new ZipOutputStream(Files.newOutputStream(path))) {
            for (Map.Entry<String, String> part : parts.entrySet()) {
                zip.putNextEntry(new ZipEntry(part.getKey()));
                zip.write(part.getValue().getBytes(StandardCharsets.UTF_8));
            }
        }
        return path;
    }

    private static String sheet(String[] rows, List<String> strings) {
        StringBuilder xml = new StringBuilder("<sheetData>");
        for (int row = 0; row < rows.length; row++) {
            String[] cells = rows[row].split(",");
            StringBuilder content = new StringBuilder();
            for (int column = 0; column < cells.length; column++) {
                String cell = cells[column];
                String start = "<c r='" + (char) ('A' + column) + (row + 1) + "' ";
                if (cell.startsWith("<") || cell.matches("[\\d.]+")) {
                    content.append(
                            start + (cell.startsWith("<") ? cell.substring(1) : "><v>" + cell + "</v>") + "</c>");
                } else if (!cell.isEmpty()) {
                    content.append(start + "t='s'><v>" + strings.size() + "</v></c>");
                    strings.add(cell);
                }
            }
            xml.append(content.isEmpty() ? "" : "<row r='" + (row + 1) + "'>" + content + "</row>");
        }
        return xml + "</sheetData>";
    }

    @Test
    void rowsThatSumTheirColumnsAreNoData() throws IOException {
        Path examples = workbook(
                "data: label,x / 1,0 / 3,1 / 5,2 / <><f>SUM(A2:A4)</f><v>9</v>,<><f>SUM($B$2:$B$4)</f><v>3</v>");
        Path weights = run("fit --loss squared --tol 1e-12 --data", examples)
                .succeeded()
                .file("coefficients.csv");
        assertThat(Csv.distance(Csv.numbers(weights, "weight", "feature"), Map.of("x", 2.0, "(intercept)", 1.0)))
                .isLessThan(1e-5);

        Path book = workbook(
                LINKS,
                "m: src,dst,demand / A,B,5 / B,A,<><f>SUM(C2:C2)</f><v>5</v>"
                        + " / B Total,,<><f>SUBTOTAL(9&#44;C3:C3)</f><v>5</v>");
        assertThat(run("route --links", book + "#links", "--matrix", book)
                        .succeeded()
                        .loads())
                .isEqualTo(Map.of("ab", 5.0, "ba", 5.0));
    }

    @Test
    void datesFormulasAndErrorsBelowATitle() throws IOException {
        Path book = workbook(
                LINKS,
                "loads: Loads of March /  / ,time,ab,ba"
                        + " / ,<s='1'><v>45364.416666666664</v>,<><f>2*3</f><v>6</v>,<s='5'><v>1.234</v>"
                        + " / ,<s='1'><v>45364.420138888</v>,<t='e'><f>1/0</f><v>#DIV/0!</v>,2");
        Result result =
                run("estimate --decimal comma --links", book, "--loads", book).succeeded();
        assertThat(Csv.rows(result.file("links.csv")))
                .extracting(row -> row.get("time") + "|" + row.get("link") + "|" + row.get("measured"))
                .containsExactly(
                        "2024-03-13 10:00:00|ab|6",
                        "2024-03-13 10:00:00|ba|1.234",
                        "2024-03-13 10:05:00|ab|",
                        "2024-03-13 10:05:00|ba|2");
    }

    @Test
    void numbersAreIdsAsTheSheetShowsThem() throws IOException {
        Path book = workbook("m: date,time,src,dst,demand"
                + " / <s='2'><v>45364</v>,<s='3'><v>0.5</v>,<s='4'><v>7</v>,7.0,1.1000000000000001");
        Result result = run("route --links", file("links.csv", "src,dst", "007,7"), "--matrix", book)
                .succeeded();
        assertThat(Csv.numbers(result.file("loads.csv"), "load", "time", "link"))
                .isEqualTo(Map.of("2024-03-13 12:00:00>007_7", 1.1));
    }

    @Test
    void aMergedCellHoldsForEachOfItsRows() throws IOException {
        Path book = workbook("m: src,dst,demand / A,B,3 / ,C / B,C,1 & A2:A3 C2:C3");
        assertThat(run("route --links", file("links.csv", "src,dst", "A,B", "B,C"), "--matrix", book)
                        .succeeded()
                        .loads())
                .isEqualTo(Map.of("A_B", 6.0, "B_C", 4.0));
    }

    @Test
    void aSheetIsNamedWhereSeveralFit() throws IOException {
        Path book = workbook(LINKS, "May #1: ,from/to,A,B / ,A,,3 / ,B,4", "June: src,dst,demand / A,B,5");
        run("route --links", Path.of(book + "#links"), "--matrix", book)
                .refused("'May #1', 'June'", "book.xlsx#May #1");
        run("route --links", Path.of(book + "#link"), "--matrix", book).refused("no sheet 'link'", "'links'");
        assertThat(run("route --links", Path.of(book + "#Links"), "--matrix", Path.of(book + "#May #1"))
                        .succeeded()
                        .loads())
                .isEqualTo(Map.of("ab", 3.0, "ba", 4.0));
    }

    @Test
    void aVectorIsOneColumn() throws IOException {
        List<Object> solve = List.of(
                "solve --objective norm --matrix", file("A.csv", "row,column,value", "1,1,1", "2,2,1"), "--rhs");
        Path solution =
                run(solve, workbook("b: Right side / ,5 / ,2.125")).succeeded().file("solution.csv");
        assertThat(Csv.distance(Csv.numbers(solution, "value", "index"), Map.of("1", 5.0, "2", 2.125)))
                .isLessThan(1e-6);
        run(solve, workbook("b: 1,500 / 2,250")).refused("row 1", "one number a line");
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            quoteCharacter = '`',
            value = {
                "a,b,many | book.xlsx#e, row 4: 'many'",
                "<t='e'><v>#REF!</v>,b,1 | book.xlsx#e, row 4: '#REF!'",
                "a,b,<><f>1+1</f><v/> | the formula in C4 has no saved value",
                "a,<t='s'><v>2000000000</v> | text that the workbook lacks",
                "a,<></c><c r='ZZZZZZ4'> | no sheet has a cell",
                "a,<><v> | not valid XML"
            })
    void aBadCellIsNamed(String row, String cause) throws IOException {
        run("rank --edges", workbook("e: Edges /  / src,dst,weight / " + row)).refused(cause);
    }

    @Test
    void limitsAndDamageAreRefused() throws IOException {
        run("rank --edges", workbook("e: src,dst / a," + "b".repeat(70_000))).refused("a cell of over 65536");
        run("rank --edges", workbook("e: src,dst / a," + "b".repeat(30_000_000)))
                .refused("unpacks to over 200 times");
        byte[] whole = Files.readAllBytes(workbook(LINKS));
        run("rank --edges", file("cut.xlsx", Arrays.copyOf(whole, whole.length / 2)))
                .refused("cut.xlsx", "cut short");
    }
}
