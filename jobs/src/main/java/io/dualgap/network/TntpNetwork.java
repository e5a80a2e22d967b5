package io.dualgap.network;

import io.dualgap.io.InputFile;
import io.dualgap.io.NumberStyle;
import java.io.BufferedReader;
import java.io.IOException;
import java.util.List;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * A road network in the TNTP format: metadata in angle brackets, then a row a link with its tail, head, capacity,
 * length and free-flow time. Shortest paths go by free-flow time, and pass through no node below FIRST THRU NODE.
 */
final class TntpNetwork {
    private static final Pattern METADATA = Pattern.compile("<([^>]*)>(.*)");
    private static final int CAPACITY = 2;
    private static final int FREE_FLOW_TIME = 4;

    private final InputFile file;
    private final GraphBuilder graph = new GraphBuilder();
    private double firstThroughNode;
    private long line;

    private TntpNetwork(InputFile file) {
        this.file = file;
    }

    static TntpNetwork read(InputFile file, BufferedReader text) throws IOException {
        TntpNetwork network = new TntpNetwork(file);
        for (String row = text.readLine(); row != null; row = text.readLine()) {
            network.line++;
            network.readRow(row.strip());
        }
        return network;
    }

    Topology topology() {
        return graph.build(file.name());
    }

    private void readRow(String row) {
        Matcher metadata = METADATA.matcher(row);
        if (metadata.matches()) {
            if (metadata.group(1).strip().equalsIgnoreCase("FIRST THRU NODE")) {
                firstThroughNode = number(metadata.group(2).strip(), "FIRST THRU NODE");
            }
        } else if (row.regionMatches(true, 0, "Origin", 0, "Origin".length())) {
            throw file.error(line, "this is a trips file, not a network");
        } else if (!row.isEmpty() && !row.startsWith("~")) {
            readLink(row.replace(';', ' ').strip().split("\\s+", -1));
        }
    }

    private void readLink(String[] cells) {
        if (cells.length <= FREE_FLOW_TIME) {
            throw file.error(line, "a link needs a tail, a head, a capacity, a length and a free-flow time");
        }
        boolean closed = cells[FREE_FLOW_TIME].toLowerCase(Locale.ROOT).startsWith("inf");
        double time = closed ? Double.POSITIVE_INFINITY : number(cells[FREE_FLOW_TIME], "free-flow time");
        graph.addLink(cells[0], cells[1], time, number(cells[CAPACITY], "capacity"));
        for (String node : List.of(cells[0], cells[1])) {
            if (number(node, "node") < firstThroughNode) {
                graph.forbidTransit(node);
            }
        }
    }

    private double number(String text, String what) {
        return NumberStyle.POINT.parseNonNegative(text, what, cause -> file.error(line, cause));
    }
}
