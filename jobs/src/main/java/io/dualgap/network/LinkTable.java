package io.dualgap.network;

import io.dualgap.io.Column;
import io.dualgap.io.Header;
import io.dualgap.io.Layout;
import io.dualgap.io.Quoted;
import io.dualgap.io.Table;

/** Reads {@code [link],src,dst,[weight],[capacity]}. */
final class LinkTable {
    static final Layout LAYOUT = Layout.requiring(Column.SRC, Column.DST);
    static final Column WEIGHT =
            Column.of("weight", "metric", "cost", "igpweight", "igpmetric", "ospfweight", "ospfcost");
    static final Column CAPACITY = Column.of("capacity", "bandwidth");

    private LinkTable() {}

    static Topology read(Table table) {
        GraphBuilder graph = new GraphBuilder();
        table.forEachPart(cursor -> {
            int link = cursor.find(Column.LINK);
            int src = cursor.find(Column.SRC);
            int dst = cursor.find(Column.DST);
            int weight = cursor.find(WEIGHT);
            int capacity = cursor.find(CAPACITY);
            while (cursor.next()) {
                double linkWeight = cursor.text(weight).isEmpty() ? 1 : cursor.nonNegative(weight);
                double linkCapacity =
                        Double.isNaN(cursor.numberOrNaN(capacity)) ? Double.NaN : cursor.nonNegative(capacity);
                if (link == Header.ABSENT) {
                    graph.addLink(cursor.id(src), cursor.id(dst), linkWeight, linkCapacity);
                } else if (graph.hasLink(cursor.id(link))) {
                    throw cursor.error("link " + Quoted.text(cursor.id(link)) + " is listed twice");
                } else {
                    graph.addLink(cursor.id(link), cursor.id(src), cursor.id(dst), linkWeight, linkCapacity);
                }
            }
        });
        return graph.build(table.name());
    }
}
