package io.dualgap.formats.graph;

import io.dualgap.formats.file.Element;
import io.dualgap.formats.file.InputFile;
import io.dualgap.formats.file.InputLimits;
import io.dualgap.formats.file.NumberStyle;
import io.dualgap.methods.linalg.Entries;
import io.dualgap.text.Ids;
import io.dualgap.text.Quoted;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;

/**
 * The nodes and edges of a GML or GraphML file, with their attributes and lines. The two readers fill it, and it alone
 * decides what the attributes mean, so the formats agree.
 */
public final class GraphDocument {
    private static final int BYTES_OF_ATTRIBUTE = 400;

    private final InputFile file;
    private final List<Element> nodes = new ArrayList<>();
    private final List<Element> edges = new ArrayList<>();

    private long attributes;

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
        attributes += 2 + element.values().size();
        InputLimits.checkHeld(attributes, BYTES_OF_ATTRIBUTE, "attributes", cause -> file.error(element.line(), cause));
        return element;
    }

    /** Gives the edges that do not say whether they are directed the graph's default. */
    void directedByDefault(boolean directed) {
        edges.forEach(edge -> edge.set("directed", Boolean.toString(directed)));
    }

    /** Each node's name by its id, in order. With {@code byLabel}, a label that several share is followed by the id. */
    public Map<String, String> distinctNames(boolean byLabel) {
        Map<String, Long> uses = nodes.stream().collect(Collectors.groupingBy(this::label, Collectors.counting()));
        Map<String, String> names = new LinkedHashMap<>();
        Set<String> taken = new HashSet<>();
        for (Element node : nodes) {
            String id = required(node, "id");
            String label = uses.getOrDefault(label(node), 1L) > 1 ? label(node) + " (" + id + ")" : label(node);
            if (names.put(id, byLabel ? label : id) != null || !taken.add(byLabel ? label : id)) {
                throw file.error(node.line(), "node " + Quoted.text(id) + " is listed twice");
            }
        }
        return names;
    }

    /** The nodes' ids, in order. */
    public List<String> ids() {
        return nodes.stream().map(node -> required(node, "id")).toList();
    }

    /** From row to column, in the order of {@link #ids}. An edge weighs the first of these attributes, or 1. */
    public Entries adjacency(List<String> weightNames) {
        Ids ids = Ids.of(ids());
        Map<String, String> names = ids.names().stream().collect(Collectors.toMap(id -> id, id -> id));
        Entries matrix = new Entries();
        for (Element edge : edges) {
            int source = ids.find(end(edge, "source", names));
            int target = ids.find(end(edge, "target", names));
            double weight = number(edge, weightNames, 1);
            matrix.add(source, target, weight);
            matrix.add(target, source, isDirected(edge) || source == target ? 0 : weight);
        }
        return matrix;
    }

    public List<Element> edges() {
        return edges;
    }

    public boolean isDirected(Element edge) {
        return Set.of("true", "1").contains(required(edge, "directed"));
    }

    private String label(Element node) {
        String label = node.get("label");
        return label.isEmpty() ? required(node, "id") : label;
    }

    /** The name of an edge's "source" or "target". */
    public String end(Element edge, String which, Map<String, String> names) {
        String id = required(edge, which);
        String name = names.get(id);
        if (name == null) {
            throw file.error(edge.line(), Ids.of(names.keySet()).unknown("node", id));
        }
        return name;
    }

    private String required(Element element, String name) {
        String value = element.get(name);
        if (value.isEmpty()) {
            throw file.error(element.line(), "this element has no " + name);
        }
        return value;
    }

    /** The first of these attributes that an edge has. */
    public double number(Element edge, List<String> names, double absent) {
        for (String name : names) {
            String text = edge.get(name);
            if (!text.isEmpty()) {
                return NumberStyle.POINT.parseNonNegative(text, name, cause -> file.error(edge.line(), cause));
            }
        }
        return absent;
    }
}
