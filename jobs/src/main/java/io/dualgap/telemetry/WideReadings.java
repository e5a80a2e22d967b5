package io.dualgap.telemetry;

import io.dualgap.formats.cells.CellTable;
import io.dualgap.formats.table.Column;
import io.dualgap.formats.table.Cursor;
import io.dualgap.formats.table.Header;
import io.dualgap.formats.time.RowTimes;
import io.dualgap.methods.linalg.Vectors;
import io.dualgap.telemetry.ReadingFormats.ColumnReader;
import io.dualgap.text.Ids;
import io.dualgap.text.Quoted;
import io.dualgap.text.RateUnit;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * A table with a row for each time and a column for each series. The headings say what was measured; or the file's name
 * does, and the columns are an interface's traffic in and out.
 */
final class WideReadings {
    private final Cursor cursor;
    private final Header header;
    private final SeriesNames series;

    /** The named columns that hold no time. */
    private final int[] columns;

    /** For each column, its row of the routing matrix or {@link Ids#ABSENT}. */
    private final int[] rows;

    private WideReadings(Cursor cursor, SeriesNames series) {
        this.cursor = cursor;
        this.header = cursor.header();
        this.series = series;
        RowTimes times = new RowTimes(cursor);
        this.columns = Vectors.where(header.size(), column -> !times.reads(column) && header.isNamed(column));
        this.rows = new int[header.size()];
        Arrays.fill(rows, Ids.ABSENT);
    }

    /** The action that reads a row. */
    static Consumer<CellTable.Sink> of(Cursor cursor, SeriesNames series, IntFunction<ColumnReader> readerOf) {
        WideReadings table = new WideReadings(cursor, series);
        int[] doubtful = table.findByHeading() ? table.doubtful() : table.findByFileName();
        int[] read = table.read().toArray();
        table.checkDistinct(read);
        table.checkUnits(read);
        ColumnReader[] readers = Arrays.stream(read).mapToObj(readerOf).toArray(ColumnReader[]::new);
        long top = cursor.place();
        return sink -> {
            for (int column : doubtful) {
                if (Cursor.isAmount(cursor.text(column))) {
                    throw cursor.errorAt(
                            top, series.unknown(table.header.names().get(column)));
                }
            }
            for (int k = 0; k < read.length; k++) {
                readers[k].read(table.rows[read[k]], sink);
            }
        };
    }

    private IntStream read() {
        return Arrays.stream(columns).filter(column -> rows[column] != Ids.ABSENT);
    }

    private BitSet rowsRead() {
        return read().map(column -> rows[column]).collect(BitSet::new, BitSet::set, BitSet::or);
    }

    /** A heading that is just an id comes first, so "ab (status)" may stand beside "ab". */
    private boolean findByHeading() {
        for (int column : columns) {
            rows[column] = series.named(header.names().get(column));
        }
        BitSet taken = rowsRead();
        for (int column : columns) {
            if (rows[column] == Ids.ABSENT) {
                int[] found = series.labelled(SeriesNames.labelsIn(header.withoutUnit(column)))
                        .distinct()
                        .toArray();
                rows[column] = found.length == 1 && !taken.get(found[0]) ? found[0] : Ids.ABSENT;
            }
        }
        return read().findAny().isPresent();
    }

    /**
     * The columns in which a number would be a misnamed link's reading: all but totals, and those that come before both
     * the time and the links and are unlike any link that lacks a column.
     */
    private int[] doubtful() {
        int first = Math.min(cursor.find(Column.TIME), read().min().orElseThrow());
        BitSet found = rowsRead();
        List<String> lacking = IntStream.range(0, first == 0 ? 0 : series.ids.size())
                .filter(id -> !found.get(series.row(id, Direction.OUT)) || series instanceof SeriesNames.Nodes)
                .mapToObj(series.ids::name)
                .toList();
        return Arrays.stream(skipped())
                .filter(column -> !Column.TOTAL.matches(header.names().get(column)))
                .filter(column -> column > first || Misspelling.resembles(header.withoutUnit(column), lacking))
                .toArray();
    }

    /** Names them to the user. */
    private int[] skipped() {
        int[] skipped = Arrays.stream(columns)
                .filter(column -> rows[column] == Ids.ABSENT)
                .toArray();
        if (skipped.length > 0) {
            cursor.note("the columns "
                    + Quoted.list(
                            Arrays.stream(skipped).mapToObj(header.names()::get).toList()) + " name no "
                    + series.kind + ", and are skipped");
        }
        return skipped;
    }

    /** The traffic in is used only for a link that has no file of its own. Other columns, as of errors, are skipped. */
    private int[] findByFileName() {
        if (header.findNamed(Column.LINK.name()) != Header.ABSENT
                || header.findNamed(Column.NODE.name()) != Header.ABSENT) {
            throw cursor.error("expected the columns " + series.layout.description() + ", but found " + header);
        }
        int in = cursor.find(Direction.IN.column());
        int out = cursor.find(Direction.OUT.column());
        boolean sole = in == Header.ABSENT && out == Header.ABSENT;
        int id = idOfFile(cursor.fileName());
        if (sole
                && !(columns.length == 1
                        && id != Ids.ABSENT
                        && series instanceof SeriesNames.Links
                        && isValue(columns[0]))) {
            throw cursor.error(nothingNamed());
        } else if (id == Ids.ABSENT) {
            throw cursor.error("a file of one interface's traffic in and out must be named after its " + series.kind
                    + ": "
                    + series.ids.unknown(
                            series.kind,
                            stems(cursor.fileName()).reduce((a, b) -> b).orElseThrow()));
        }
        if (sole || out != Header.ABSENT) {
            rows[sole ? columns[0] : out] = series.row(id, Direction.OUT);
        }
        if (in != Header.ABSENT) {
            rows[in] = series.row(id, Direction.IN);
        }
        if (series instanceof SeriesNames.Links && !sole) {
            cursor.note("a file's traffic out is read as the link that it is named after, and its traffic in as the one"
                    + " link back, unless that has a file too");
        }
        skipped();
        if (in != Header.ABSENT
                && series instanceof SeriesNames.Links
                && cursor.fileNames().stream().anyMatch(file -> idOfFile(file) == rows[in])) {
            rows[in] = Ids.ABSENT;
        }
        return new int[0];
    }

    private boolean isValue(int column) {
        return ReadingFormats.LOAD.matches(header.names().get(column));
    }

    private String nothingNamed() {
        if (columns.length == 0) {
            return "no column names a " + series.kind;
        }
        int time = cursor.find(Column.TIME);
        int blamed = Arrays.stream(columns)
                .filter(column -> column > time)
                .findFirst()
                .orElse(columns[0]);
        return series.unknown(header.names().get(blamed));
    }

    /** MRTG puts its targets' names in lower case. */
    private int idOfFile(String file) {
        Ids ids = series.ids;
        return stems(file)
                .mapToInt(ids::find)
                .filter(id -> id != Ids.ABSENT)
                .findFirst()
                .orElseGet(() -> {
                    List<String> stems = stems(file).toList();
                    int[] alike =
                            Vectors.where(ids.size(), id -> stems.stream().anyMatch(ids.name(id)::equalsIgnoreCase));
                    return alike.length == 1 ? alike[0] : Ids.ABSENT;
                });
    }

    /** The name, and then ever less of it: ab.log.gz, ab.log, ab. The 2 of eth0.2 is no extension. */
    private static Stream<String> stems(String file) {
        String shorter = file.replaceFirst("(?<=.)\\.\\p{L}\\w{0,4}$", "");
        return shorter.equals(file) ? Stream.of(file) : Stream.concat(Stream.of(file), stems(shorter));
    }

    private void checkDistinct(int[] read) {
        BitSet seen = new BitSet();
        for (int column : read) {
            if (seen.get(rows[column])) {
                throw cursor.error("two columns are named " + Quoted.text(header.withoutUnit(column)));
            }
            seen.set(rows[column]);
        }
    }

    /** Rates can be brought to one unit. Any other unit in a heading must be that of every column. */
    private void checkUnits(int[] read) {
        List<String> units = Arrays.stream(read)
                .mapToObj(column -> series.named(header.names().get(column)) == Ids.ABSENT
                                || header.unit(column).isEmpty()
                        ? cursor.unit(column)
                        : "")
                .toList();
        for (int k = 0; k < read.length; k++) {
            String unit = units.get(k);
            if (!unit.equals(units.get(0))
                    && Stream.of(unit, units.get(0))
                            .anyMatch(each ->
                                    !each.isEmpty() && RateUnit.parse(each).isEmpty())) {
                throw cursor.error("the columns " + Quoted.text(header.names().get(read[0])) + " and "
                        + Quoted.text(header.names().get(read[k])) + " are in units that cannot be converted");
            }
        }
    }
}
