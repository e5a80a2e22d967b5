package io.dualgap.telemetry;

import io.dualgap.formats.cells.CellTable;
import io.dualgap.formats.table.Column;
import io.dualgap.formats.table.Cursor;
import io.dualgap.formats.table.Header;
import io.dualgap.formats.table.Layout;
import io.dualgap.text.Quoted;
import io.dualgap.text.RateUnit;
import java.io.Serializable;
import java.util.function.Consumer;
import java.util.function.IntFunction;
import java.util.stream.Stream;

/** The tables of loads and totals, as cells indexed by row of the routing matrix. */
public final class ReadingFormats {
    public static final Column LOAD = Column.of(
            "load",
            "rate",
            "traffic",
            "volume",
            "flow",
            "count",
            "counter",
            "octets",
            "bytes",
            "ifhcoutoctets",
            "ifoutoctets",
            "ifhcinoctets",
            "ifinoctets",
            "value",
            "valueavg",
            "mean",
            "derivative",
            "nonnegativederivative",
            "bps");

    /** The router and the port, in a table by port. */
    public static final Column HOST = Column.of("node", "router", "device", "host", "hostname", "instance", "nodeid");

    public static final Column PORT = Column.of("port", "portname", "interface", "ifname", "ifdescr");

    public static final Layout LOADS = new Layout(
                    "link and load, or time and one for each link, or node, port, in and out",
                    header -> listsPorts(header)
                            || (header.has(Column.LINK)
                                    ? header.has(LOAD) || listsInterfaces(header)
                                    : header.has(Column.TIME)))
            .orElse(header -> header.has(Column.TIME) || (header.has(Column.SERIES) && header.has(LOAD)));
    public static final Layout TOTALS = Layout.requiring(Column.NODE, Direction.IN.column(), Direction.OUT.column())
            .orElse(header -> header.has(Column.TIME));

    private ReadingFormats() {}

    /** Whether each row has the traffic in and out of a router's port. */
    public static boolean listsPorts(Header header) {
        return header.findNamed(Column.LINK.name()) == Header.ABSENT
                && Stream.of(HOST, PORT, Direction.IN.column(), Direction.OUT.column())
                        .allMatch(header::has);
    }

    /** Whether each row has the traffic in and out of the interface that a link leaves by. */
    static boolean listsInterfaces(Header header) {
        return header.findNamed(Column.LINK.name()) != Header.ABSENT
                && header.has(Direction.IN.column())
                && header.has(Direction.OUT.column());
    }

    /** The action that reads a row, whether the table is long or wide. */
    static Consumer<CellTable.Sink> rowReader(Cursor cursor, SeriesNames series, Cell cell) {
        cursor.expect(series.ids);
        IntFunction<ColumnReader> readers = cell.bind(cursor);
        return LongReadings.of(cursor, series, readers).orElseGet(() -> WideReadings.of(cursor, series, readers));
    }

    /** Reads the cells of one column, each as the reading of one of the {@link Gauges}. */
    @FunctionalInterface
    public interface ColumnReader {
        void read(int row, CellTable.Sink sink);
    }

    /** Rates or counters. */
    @FunctionalInterface
    public interface Cell extends Serializable {
        /** Looks at the header, and returns what gives the reader of a column. */
        IntFunction<ColumnReader> bind(Cursor cursor);
    }

    static ColumnReader counter(Cursor cursor, int column) {
        if (RateUnit.parse(cursor.unit(column)).isPresent()) {
            throw cursor.error("the file holds rates, not counters; give it as --loads");
        } else if (RateUnit.parse(cursor.unit(column) + "/s")
                .filter(unit -> unit.bitsPerSecond() != Byte.SIZE)
                .isPresent()) {
            throw cursor.error("counters count octets, not " + Quoted.text(cursor.unit(column)) + "; convert them");
        }
        return (row, sink) -> {
            if (!cursor.isUnread(column)) {
                CounterSource.read(cursor, column, row, sink);
            }
        };
    }
}
