package io.dualgap.io;

import java.io.Serializable;
import java.util.List;

/** A column that a reader looks for, under its own name or a usual synonym. Earlier names take precedence. */
public record Column(List<String> names) implements Serializable {
    public static final Column TIME = of("time", "timestamp", "datetime", "date", "slot", "epoch");
    public static final Column LINK = of("link", "linkid", "linkname", "interface", "id", "name");
    public static final Column SRC = of("src", "source", "from", "origin", "tail", "fromnode", "initnode");
    public static final Column DST = of("dst", "destination", "target", "to", "dest", "head", "tonode", "termnode");

    public static final Column NODE = of("node", "nodeid", "router", "zone", "pop", "id", "name");
    public static final Column DEMAND = of("demand", "volume", "traffic", "flow", "trips", "rate", "value");

    /** Names are in lower case, with no spaces or punctuation. */
    public static Column of(String... names) {
        return new Column(List.of(names));
    }

    public String name() {
        return names.get(0);
    }
}
