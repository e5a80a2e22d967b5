package io.dualgap.network;

import io.dualgap.io.Ids;
import io.dualgap.io.Quoted;
import io.dualgap.methods.Internal;
import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * A network's ids, and the numbering of what can be measured on it. The rows of the routing matrix are the links, then
 * each node's ingress, then each node's egress.
 *
 * @param graph where each link runs, or null if only a routing table is known
 * @param warnings about the file that it was read from
 */
@Internal
public record Topology(Ids nodes, Ids links, @Nullable Graph graph, List<String> warnings) implements Serializable {
    private static final int MAX_NAMED = 6;

    Topology withWarnings(List<String> found) {
        return new Topology(nodes, links, graph, found);
    }

    public Shape shape() {
        return new Shape(nodes.size(), links.size());
    }

    public long pairs() {
        return (long) nodes.size() * nodes.size();
    }

    /** Names a row for a message. */
    public String describeRow(int row) {
        return (row < links.size() ? "link " : "the " + kindOfRow(row) + " of ") + Quoted.text(idOfRow(row));
    }

    /** Names the first few rows, and says how many more there are. */
    public String describeRows(int[] rows) {
        return Arrays.stream(rows).limit(MAX_NAMED).mapToObj(this::describeRow).collect(Collectors.joining(", "))
                + (rows.length > MAX_NAMED ? " and " + (rows.length - MAX_NAMED) + " more" : "");
    }

    /** "link", "ingress" or "egress". */
    public String kindOfRow(int row) {
        return row < links.size() ? "link" : row < links.size() + nodes.size() ? "ingress" : "egress";
    }

    /** The link or the node. */
    public String idOfRow(int row) {
        return row < links.size() ? links.name(row) : nodes.name((row - links.size()) % nodes.size());
    }

    public String describePair(int origin, int destination) {
        return "the pair " + Quoted.text(nodes.name(origin)) + " to " + Quoted.text(nodes.name(destination));
    }
}
