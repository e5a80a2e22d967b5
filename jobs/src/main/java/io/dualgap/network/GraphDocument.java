package io.dualgap.network;

import io.dualgap.io.Blanks;
import io.dualgap.io.Ids;
import io.dualgap.io.InputFile;
import io.dualgap.io.InputLimits;
import io.dualgap.io.NumberStyle;
import io.dualgap.io.Quoted;
import io.dualgap.methods.linalg.Entries;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * The nodes and edges of a GML or GraphML file, with their attributes and lines. The two readers fill it, and it alone
 * decides what the attributes mean, so the formats agree.
 */
final class GraphDocument {
    private static final List<String> CAPACITY_NAMES = Stream.concat(
                    LinkTable.CAPACITY.names().stream(), Stream.of("linkspeedraw"))
            .toList();

    private static final int BYTES_OF_ATTRIBUTE = 400;

    private final InputFile file;
    private final List<Element> nodes = new ArrayList<>();
    private final List<Element> edges = new ArrayList<>();

    private long attributes;

    /** A node or an edge. Attribute names are in lower case. */
    record Element(long line, Map<String, String> attributes) {
        Element(long line) {
            this(line, new HashMap<>());
        }

        /** The first value given for a name stands. */
        void set(String name, String value) {
            attributes.putIfAbsent(name.toLowerCase(Locale.ROOT), Blanks.trim(value));
        }
    }

    GraphDocument(InputFile file) {
        this.file = file;
    }

    void addNode(Element node) {
        nodes.add(counted(node));
    }

    void addEdge(Element edge) {
        edges.add(counted(edge));
    }

    private Element counted(Element element) {
        attributes += 2 + element.attributes().size();
        InputLimits.checkHeld(attributes, BYTES_OF_ATTRIBUTE, "attributes", cause -> file.error(element.line(), cause));
        return element;
    }

    /** Gives the edges that do not say whether they are directed the graph's default. */
    void directedByDefault(boolean directed) {
        edges.forEach(edge -> edge.set("directed", Boolean.toString(directed)));
    }

    /** With {@code byLabel}, a node whose label is not its own alone is named "label (id)". */
    Topology topology(boolean byLabel) {
        Map<String, Long> uses = nodes.stream().collect(Collectors.groupingBy(this::label, Collectors.counting()));
        Map<String, String> names = new HashMap<>();
        GraphBuilder graph = new GraphBuilder();
        for (Element node : nodes) {
            String id = required(node, "id");
            String label = uses.getOrDefault(label(node), 1L) > 1 ? label(node) + " (" + id + ")" : label(node);
            if (names.put(id, byLabel ? label : id) != null
                    || graph.addNode(byLabel ? label : id) != names.size() - 1) {
                throw file.error(node.line(), "node " + Quoted.text(id) + " is listed twice");
            }
        }
        for (Element edge : edges) {
            String source = end(edge, "source", names);
            String target = end(edge, "target", names);
            double weight = number(edge, LinkTable.WEIGHT.names(), 1);
            double capacity = number(edge, CAPACITY_NAMES, Double.NaN);
            graph.addLink(source, target, weight, capacity);
            if (!isDirected(edge)) {
                graph.addLink(target, source, weight, capacity);
            }
        }
        return graph.build(file.name());
    }

    GraphFiles.Weighted weighted(List<String> weightNames) {
        Ids ids = Ids.of(nodes.stream().map(node -> required(node, "id")).toList());
        Map<String, String> names = ids.names().stream().collect(Collectors.toMap(id -> id, id -> id));
        Entries matrix = new Entries();
        for (Element edge : edges) {
            int source = ids.find(end(edge, "source", names));
            int target = ids.find(end(edge, "target", names));
            double weight = number(edge, weightNames, 1);
            matrix.add(source, target, weight);
            matrix.add(target, source, isDirected(edge) || source == target ? 0 : weight);
        }
        return new GraphFiles.Weighted(ids.names(), matrix);
    }

    private boolean isDirected(Element edge) {
        return Set.of("true", "1").contains(required(edge, "directed"));
    }

    private String label(Element node) {
        String label = node.attributes().getOrDefault("label", "");
        return label.isEmpty() ? required(node, "id") : label;
    }

    private String end(Element edge, String which, Map<String, String> names) {
        String id = required(edge, which);
        String name = names.get(id);
        if (name == null) {
            throw file.error(edge.line(), Ids.of(names.keySet()).unknown("node", id));
        }
        return name;
    }

    private String required(Element element, String name) {
        String value = element.attributes().getOrDefault(name, "");
        if (value.isEmpty()) {
            throw file.error(element.line(), "this element has no " + name);
        }
        return value;
    }

    private double number(Element edge, List<String> names, double absent) {
        for (String name : names) {
            String text = edge.attributes().getOrDefault(name, "");
            if (!text.isEmpty()) {
                return NumberStyle.POINT.parseNonNegative(text, name, cause -> file.error(edge.line(), cause));
            }
        }
        return absent;
    }
}
