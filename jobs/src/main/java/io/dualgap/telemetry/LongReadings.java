package io.dualgap.telemetry;

import io.dualgap.formats.cells.CellTable;
import io.dualgap.formats.table.Column;
import io.dualgap.formats.table.Cursor;
import io.dualgap.formats.table.Header;
import io.dualgap.formats.time.RowTimes;
import io.dualgap.telemetry.ReadingFormats.ColumnReader;
import io.dualgap.text.Ids;
import io.dualgap.text.Quoted;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.stream.IntStream;

/**
 * A table with a row for each reading, or for each node's two totals. Its cells say what was measured.
 *
 * @param keys the columns that may name a series, the likeliest first
 * @param remembered what labels have named, since a series has many rows and taking its labels apart is slow
 */
record LongReadings(Cursor cursor, SeriesNames series, int[] keys, Map<List<String>, Integer> remembered) {
    private static final Column DIRECTION = Column.of("direction");
    private static final Set<String> FLUX_BOOKKEEPING = Set.of("", "result", "table", "_start", "_stop");
    private static final String INBOUND = "traffic in is read as the load of the link that its row names;"
            + " that must be the link that arrives at the interface";
    private static final int MAX_REMEMBERED = 1 << 18;

    /** The action that reads a row, if the header is that of such a table. */
    static Optional<Consumer<CellTable.Sink>> of(
            Cursor cursor, SeriesNames series, IntFunction<ColumnReader> readerOf) {
        Header header = cursor.header();
        boolean totals = series instanceof SeriesNames.Nodes;
        int[] values = totals && header.has(Direction.IN.column()) && header.has(Direction.OUT.column())
                ? new int[] {cursor.find(Direction.IN.column()), cursor.find(Direction.OUT.column())}
                : new int[] {valueColumn(cursor)};
        int[] keys = keys(cursor, totals ? Column.NODE : Column.LINK, values);
        if (values[0] == Header.ABSENT || keys.length == 0 || isWide(header, series, keys[0])) {
            return Optional.empty();
        }
        if (!totals && Direction.IN.column().matches(header.names().get(values[0]))) {
            cursor.note(INBOUND);
        }
        LongReadings table = new LongReadings(cursor, series, keys, new HashMap<>());
        ColumnReader first = readerOf.apply(values[0]);
        return Optional.of(values.length == 1 ? table.single(first) : table.both(first, readerOf.apply(values[1])));
    }

    private static List<String> lowerCase(Header header) {
        return header.names().stream()
                .map(name -> name.toLowerCase(Locale.ROOT))
                .toList();
    }

    /** InfluxDB 1 writes name, tags, time, and then the fields under any names. */
    private static int valueColumn(Cursor cursor) {
        List<String> names = lowerCase(cursor.header());
        if (names.size() == 4 && names.subList(0, 3).equals(List.of("name", "tags", "time"))) {
            return 3;
        }
        int load = cursor.find(ReadingFormats.LOAD);
        if (load != Header.ABSENT || !ReadingFormats.listsInterfaces(cursor.header())) {
            return load;
        }
        cursor.note("a row's traffic out is read as the link that it names, and its traffic in is skipped");
        return cursor.find(Direction.OUT.column());
    }

    /** Under InfluxDB any tag may hold the id, and a query of Zabbix may have joined names to the item ids. */
    private static int[] keys(Cursor cursor, Column id, int[] values) {
        List<String> names = lowerCase(cursor.header());
        RowTimes times = new RowTimes(cursor);
        boolean tagged = names.contains("_time")
                || names.contains("tags")
                || (names.get(0).equals("name") && names.contains("time"));
        int[] named = IntStream.concat(
                        IntStream.of(cursor.find(id), cursor.find(Column.SERIES)),
                        IntStream.range(0, tagged ? names.size() : 0)
                                .filter(column ->
                                        !times.reads(column) && !FLUX_BOOKKEEPING.contains(names.get(column))))
                .filter(column ->
                        column != Header.ABSENT && Arrays.stream(values).noneMatch(value -> value == column))
                .toArray();
        boolean plain = named.length > 0 && names.get(named[0]).equals(Column.LINK.name());
        return IntStream.concat(
                        Arrays.stream(named).limit(plain ? 1 : named.length),
                        IntStream.of(
                                id.equals(Column.NODE) && named.length > 0 ? cursor.find(DIRECTION) : Header.ABSENT))
                .filter(column -> column != Header.ABSENT)
                .distinct()
                .toArray();
    }

    /** Columns such as id and count may also stand beside a column for each link. */
    private static boolean isWide(Header header, SeriesNames series, int key) {
        return header.has(Column.TIME)
                && !header.names().get(key).equalsIgnoreCase(series.kind)
                && IntStream.range(0, header.size())
                        .anyMatch(column -> column != key && series.named(header.withoutUnit(column)) != Ids.ABSENT);
    }

    private Consumer<CellTable.Sink> single(ColumnReader value) {
        Ids direct = series instanceof SeriesNames.Links ? series.ids : new Ids();
        return sink -> {
            int row = find(direct, series::labelled, series::unknown);
            if (row != Ids.ABSENT) {
                value.read(row, sink);
            }
        };
    }

    private Consumer<CellTable.Sink> both(ColumnReader in, ColumnReader out) {
        Ids ids = series.ids;
        return sink -> {
            int id = find(
                    ids,
                    labels -> labels.stream().mapToInt(ids::find).filter(found -> found != Ids.ABSENT),
                    name -> ids.unknown(series.kind, name));
            if (id != Ids.ABSENT) {
                in.read(series.row(id, Direction.IN), sink);
                out.read(series.row(id, Direction.OUT), sink);
            }
        };
    }

    /** What the row's first key names, or else its labels; {@link Ids#ABSENT} for a row that sums others up. */
    private int find(Ids direct, Function<List<String>, IntStream> search, Function<String, String> unknown) {
        int plain = direct.find(keys.length == 1 ? cursor.id(keys[0]) : cursor.text(keys[0]));
        if (plain != Ids.ABSENT) {
            return plain;
        }
        if (remembered.size() == MAX_REMEMBERED) {
            remembered.clear();
        }
        return remembered.computeIfAbsent(
                Arrays.stream(keys).mapToObj(cursor::text).toList(), texts -> {
                    List<String> labels = texts.stream()
                            .flatMap(text -> SeriesNames.labelsIn(text).stream())
                            .toList();
                    int[] found = search.apply(labels).distinct().toArray();
                    if (found.length > 1) {
                        throw cursor.error(Quoted.list(texts) + " names more than one " + series.kind + " or reading");
                    } else if (found.length == 1) {
                        if (series instanceof SeriesNames.Links
                                && labels.stream().anyMatch(Direction.IN.column()::matches)) {
                            cursor.note(INBOUND);
                        }
                        return found[0];
                    } else if (Column.TOTAL.matches(texts.get(0))) {
                        cursor.note("the rows " + Quoted.text(texts.get(0)) + " are taken for summaries, and left out");
                        return Ids.ABSENT;
                    }
                    String others = texts.size() > 1 ? " (the row's labels are " + Quoted.list(texts) + ")" : "";
                    throw cursor.error(unknown.apply(Misspelling.nearest(labels, series.ids.names())) + others);
                });
    }
}
