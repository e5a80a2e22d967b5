package io.dualgap.estimate;

import io.dualgap.io.CellTable;
import io.dualgap.io.Column;
import io.dualgap.io.Cursor;
import io.dualgap.io.Header;
import io.dualgap.io.Ids;
import io.dualgap.io.Layout;
import io.dualgap.io.Quoted;
import io.dualgap.network.Shape;
import io.dualgap.network.Topology;
import java.util.BitSet;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.IntStream;

/** The tables of loads and totals, as cells indexed by row of the routing matrix. */
final class ReadingFormats {
    private static final Column LOAD = Column.of("load", "rate", "traffic", "volume", "flow", "count", "value");
    private static final Column NODE = Column.of("node", "nodeid", "router", "zone", "pop", "id", "name");
    private static final Column INGRESS = Column.of("ingress", "in", "inbound");
    private static final Column EGRESS = Column.of("egress", "out", "outbound");

    static final Layout LOADS = new Layout(
            "link and load, or time and one for each link",
            header -> header.has(Column.LINK) ? header.has(LOAD) : header.has(Column.TIME));
    static final Layout TOTALS = Layout.requiring(NODE, INGRESS, EGRESS);

    private ReadingFormats() {}

    static Consumer<CellTable.Sink> loads(Cursor cursor, Topology topology) {
        int link = cursor.find(Column.LINK);
        if (link == Header.ABSENT) {
            return loadsByColumn(cursor, topology.links());
        }
        int load = cursor.find(LOAD);
        return sink -> sink.add(0, cursor.id(link, topology.links(), "link"), reading(cursor, load));
    }

    private static Consumer<CellTable.Sink> loadsByColumn(Cursor cursor, Ids links) {
        List<String> names = cursor.header().names();
        int time = cursor.find(Column.TIME);
        int[] columns = IntStream.range(0, names.size())
                .filter(column -> column != time && !names.get(column).isEmpty())
                .toArray();
        int[] rows = new int[columns.length];
        BitSet seen = new BitSet();
        for (int k = 0; k < columns.length; k++) {
            String name = names.get(columns[k]);
            rows[k] = links.find(name);
            if (rows[k] == Ids.ABSENT) {
                throw cursor.error(links.unknown("link", name));
            } else if (seen.get(rows[k])) {
                throw cursor.error("two columns are named " + Quoted.text(name));
            }
            seen.set(rows[k]);
        }
        return sink -> {
            for (int k = 0; k < columns.length; k++) {
                sink.add(0, rows[k], reading(cursor, columns[k]));
            }
        };
    }

    static Consumer<CellTable.Sink> totals(Cursor cursor, Topology topology) {
        Shape shape = topology.shape();
        int node = cursor.find(NODE);
        int ingress = cursor.find(INGRESS);
        int egress = cursor.find(EGRESS);
        return sink -> {
            int number = cursor.id(node, topology.nodes(), "node");
            sink.add(0, shape.ingressRow(number), reading(cursor, ingress));
            sink.add(0, shape.egressRow(number), reading(cursor, egress));
        };
    }

    /** Pollers write −1 where they got no answer. */
    private static double reading(Cursor cursor, int column) {
        double value = cursor.numberOrNaN(column);
        return value < 0 ? Double.NaN : value;
    }
}
