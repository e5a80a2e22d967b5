package io.dualgap.traffic.graph;

import io.dualgap.text.Ids;
import io.dualgap.text.Quoted;
import io.dualgap.text.RateUnit;
import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * A network's ids, and the numbering of what can be measured on it. The rows of the routing matrix are the links, then
 * each node's ingress, then each node's egress.
 *
 * @param graph where each link runs, or null if only a routing table is known
 * @param capacityUnit that of the graph's capacities, or null if the file states none
 * @param warnings about the file that it was read from
 */
public record Topology(
        Ids nodes,
        Ids links,
        @Nullable Graph graph,
        @Nullable RateUnit capacityUnit,
        List<String> warnings) implements Serializable {
    private static final int MAX_NAMED = 6;

    public Topology(Ids nodes, Ids links, @Nullable Graph graph, List<String> warnings) {
        this(nodes, links, graph, null, warnings);
    }

    public Topology withWarnings(List<String> found) {
        return new Topology(nodes, links, graph, capacityUnit, found);
    }

    public Topology withCapacityUnit(Optional<RateUnit> unit) {
        return new Topology(nodes, links, graph, unit.orElse(null), warnings);
    }

    /** With its capacities in the unit of the traffic, if both state one. */
    public Topology in(Optional<RateUnit> traffic) {
        RateUnit stated = capacityUnit;
        if (graph == null
                || stated == null
                || traffic.isEmpty()
                || traffic.get().equals(stated)) {
            return this;
        }
        double[] capacities = Arrays.stream(graph.capacities())
                .map(capacity -> stated.convert(capacity, traffic.get()))
                .toArray();
        return new Topology(nodes, links, graph.withCapacities(capacities), traffic.get(), warnings);
    }

    public RoutingShape shape() {
        return new RoutingShape(nodes.size(), links.size());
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
