package io.dualgap.network;

import io.dualgap.formats.file.InputLimits;
import io.dualgap.formats.table.Column;
import io.dualgap.formats.table.Cursor;
import io.dualgap.formats.table.Header;
import io.dualgap.formats.table.Layout;
import io.dualgap.formats.table.Table;
import io.dualgap.methods.Internal;
import io.dualgap.text.Quoted;
import io.dualgap.traffic.graph.GraphBuilder;
import io.dualgap.traffic.graph.Topology;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import java.util.regex.Pattern;

/**
 * Reads {@code [link],src,dst,[weight],[capacity],[bundle]}, and the {@link PortColumns}. No path passes through a node
 * numbered below {@code first_thru_node}.
 */
@Internal
public final class LinkTable {
    public static final Layout LAYOUT = Layout.requiring(Column.SRC, Column.DST);
    static final Column WEIGHT = Column.of(
            "weight",
            "metric",
            "cost",
            "igpweight",
            "igpmetric",
            "ospfweight",
            "ospfcost",
            "isismetric",
            "freeflowtime");
    private static final Column BUNDLE = Column.of("bundle");
    static final Column CAPACITY = Column.of("capacity", "bandwidth", "cap", "bw");

    /** REPETITA calls a link's id so, beside its bw. In other tables a label is a remark, and may repeat. */
    private static final Column LABEL = Column.of("label");

    private static final Column FIRST_THROUGH = Column.of("firstthrunode");

    private static final Pattern NO_BUNDLE = Pattern.compile("(?i)|-|n/?a|nan|none|null");
    private static final int BYTES_OF_LINK = 600;

    private LinkTable() {}

    static Topology read(Table table) {
        return read(table, WEIGHT, cursor -> () -> {});
    }

    /** {@code more} looks at the header, and returns what reads a row's other cells. */
    public static Topology read(Table table, Column weights, Function<Cursor, Runnable> more) {
        GraphBuilder graph = new GraphBuilder();
        Capacities capacities = new Capacities();
        PortColumns ports = new PortColumns();
        List<Long> unweighted = new ArrayList<>();
        table.forEachPart(cursor -> {
            boolean labelled =
                    !cursor.header().has(Column.LINK) && cursor.header().has(Column.of("bw"));
            int link = cursor.find(labelled ? LABEL : Column.LINK);
            int src = cursor.find(Column.SRC);
            int dst = cursor.find(Column.DST);
            int weight = cursor.find(weights);
            int capacity = cursor.find(CAPACITY);
            int bundle = cursor.find(BUNDLE);
            int firstThrough = cursor.find(FIRST_THROUGH);
            Runnable readPorts = ports.bind(cursor);
            Runnable readMore = more.apply(cursor);
            while (cursor.next()) {
                InputLimits.checkHeld(graph.links(), BYTES_OF_LINK, "links", cursor::error);
                boolean empty = cursor.text(weight).isEmpty();
                double linkWeight = empty ? 1 : weight(cursor, weight);
                if (empty) {
                    unweighted.add(cursor.place());
                }
                double linkCapacity = capacities.read(cursor, capacity);
                if (link == Header.ABSENT) {
                    graph.addLink(cursor.id(src), cursor.id(dst), linkWeight, linkCapacity);
                } else if (graph.hasLink(cursor.id(link))) {
                    throw cursor.error("link " + Quoted.text(cursor.id(link)) + " is listed twice");
                } else {
                    graph.addLink(cursor.id(link), cursor.id(src), cursor.id(dst), linkWeight, linkCapacity);
                }
                if (!NO_BUNDLE.matcher(cursor.text(bundle)).matches()
                        && graph.joinBundle(cursor.text(bundle)) != linkWeight) {
                    throw cursor.error("the members of bundle " + Quoted.text(cursor.text(bundle))
                            + " differ in weight, but a bundle is one next hop");
                }
                for (int end : new int[] {src, dst}) {
                    if (!cursor.text(firstThrough).isEmpty() && cursor.number(end) < cursor.number(firstThrough)) {
                        graph.forbidTransit(cursor.id(end));
                    }
                }
                readPorts.run();
                readMore.run();
            }
        });
        List<String> warnings = new ArrayList<>(table.checkMisnamed(weights, CAPACITY));
        if (!unweighted.isEmpty() && unweighted.size() < graph.links()) {
            warnings.add(table.places().describe(unweighted.get(0)) + ": " + unweighted.size()
                    + " links have no weight while others do, and are given 1");
        }
        return graph.build(table.name()).with(capacities.unit(), warnings).withPorts(ports.ports());
    }

    /** A float is taken as the decimal that it prints as, so that 0.1 + 0.2 still ties with 0.3. */
    private static double weight(Cursor row, int column) {
        double weight = row.nonNegativeOrInfinite(column);
        return row.value(column) instanceof Float single ? Double.parseDouble(single.toString()) : weight;
    }
}
