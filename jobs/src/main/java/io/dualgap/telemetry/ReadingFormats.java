package io.dualgap.telemetry;

import io.dualgap.io.CellTable;
import io.dualgap.io.Column;
import io.dualgap.io.Cursor;
import io.dualgap.io.Header;
import io.dualgap.io.Ids;
import io.dualgap.io.Layout;
import io.dualgap.io.NumberStyle;
import io.dualgap.io.Quoted;
import io.dualgap.io.RowTimes;
import io.dualgap.network.Shape;
import io.dualgap.network.Topology;
import java.io.Serializable;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/** The tables of loads and totals, as cells indexed by row of the routing matrix. */
public final class ReadingFormats {
    private static final Column LOAD = Column.of(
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
            "value");
    private static final Column INGRESS = Column.of("ingress", "in", "inbound", "inoctets");
    private static final Column EGRESS = Column.of("egress", "out", "outbound", "outoctets");

    private static final Pattern UNIT = Pattern.compile("[(\\[][^(\\[]{1,20}[)\\]]$");

    public static final Layout LOADS = new Layout(
            "link and load, or time and one for each link",
            header -> header.has(Column.LINK) ? header.has(LOAD) : header.has(Column.TIME));
    public static final Layout TOTALS = Layout.requiring(Column.NODE, INGRESS, EGRESS);

    private ReadingFormats() {}

    static Consumer<CellTable.Sink> loads(Cursor cursor, Topology topology, Cell cell) {
        int link = cursor.find(Column.LINK);
        if (link == Header.ABSENT) {
            return loadsByColumn(cursor, topology.links(), cell);
        }
        int load = cursor.find(LOAD);
        return sink -> cell.read(cursor, load, cursor.id(link, topology.links(), "link"), sink);
    }

    /** A column that names no link may hold totals or remarks. Any other number in it is a misnamed link's reading. */
    private static Consumer<CellTable.Sink> loadsByColumn(Cursor cursor, Ids links, Cell cell) {
        List<String> names = cursor.header().names();
        RowTimes times = new RowTimes(cursor);
        long header = cursor.place();
        int[] rows = linksNamed(names, links);
        int[] columns = IntStream.range(0, names.size())
                .filter(column -> !times.reads(column) && cursor.header().isNamed(column))
                .filter(column -> rows[column] != Ids.ABSENT || !Column.TOTAL.matches(names.get(column)))
                .toArray();
        BitSet seen = new BitSet();
        for (int column : columns) {
            if (rows[column] != Ids.ABSENT) {
                if (seen.get(rows[column])) {
                    throw cursor.error("two columns are named " + Quoted.text(names.get(column)));
                }
                seen.set(rows[column]);
            }
        }
        if (seen.isEmpty()) {
            throw cursor.error(
                    columns.length == 0 ? "no column names a link" : links.unknown("link", names.get(columns[0])));
        }
        return sink -> {
            for (int column : columns) {
                if (rows[column] != Ids.ABSENT) {
                    cell.read(cursor, column, rows[column], sink);
                } else if (NumberStyle.isNumber(cursor.text(column))) {
                    throw cursor.errorAt(header, links.unknown("link", names.get(column)));
                }
            }
        };
    }

    /** Headings may end in a unit in brackets, if it is the same for all the links. */
    private static int[] linksNamed(List<String> names, Ids links) {
        int[] exact = names.stream().mapToInt(links::find).toArray();
        if (Arrays.stream(exact).anyMatch(link -> link != Ids.ABSENT)) {
            return exact;
        }
        int[] withUnits = exact.clone();
        Set<String> units = new HashSet<>();
        for (int column = 0; column < exact.length; column++) {
            Matcher unit = UNIT.matcher(names.get(column));
            if (unit.find()) {
                withUnits[column] =
                        links.find(names.get(column).substring(0, unit.start()).strip());
                if (withUnits[column] != Ids.ABSENT) {
                    units.add(unit.group());
                }
            }
        }
        return units.size() == 1 ? withUnits : exact;
    }

    static Consumer<CellTable.Sink> totals(Cursor cursor, Topology topology, Cell cell) {
        Shape shape = topology.shape();
        int node = cursor.find(Column.NODE);
        int ingress = cursor.find(INGRESS);
        int egress = cursor.find(EGRESS);
        return sink -> {
            int number = cursor.id(node, topology.nodes(), "node");
            cell.read(cursor, ingress, shape.ingressRow(number), sink);
            cell.read(cursor, egress, shape.egressRow(number), sink);
        };
    }

    /** Reads one column of the cursor's row, as the reading of a row of the routing matrix. */
    @FunctionalInterface
    interface Cell extends Serializable {
        void read(Cursor cursor, int column, int row, CellTable.Sink sink);
    }
}
