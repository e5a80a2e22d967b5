package io.dualgap.formats.graph;

import io.dualgap.formats.file.Element;
import io.dualgap.formats.file.InputFile;
import io.dualgap.formats.file.XmlFile;
import java.util.HashMap;
import java.util.Map;
import java.util.Set;
import org.apache.hadoop.conf.Configuration;

/** Reads GraphML. */
public final class GraphMlReader {
    private final GraphDocument document;
    private final Map<String, String> attributeNames = new HashMap<>();
    private final Map<String, String> edgeDefaults = new HashMap<>();

    private GraphMlReader(InputFile file) {
        this.document = new GraphDocument(file);
    }

    public static GraphDocument read(InputFile file, Configuration hadoop) {
        GraphMlReader reader = new GraphMlReader(file);
        XmlFile.walk(file, hadoop, reader::take);
        reader.document.directedByDefault(false);
        return reader.document;
    }

    private void take(Element element, String text, Element parent) {
        switch (element.name()) {
            case "key" -> declare(element);
            case "default" -> parent.set("default", text);
            case "data" -> parent.set(attributeName(element.get("key")), text);
            case "node" -> document.addNode(element);
            case "edge" -> {
                edgeDefaults.forEach(element::set);
                document.addEdge(element);
            }
            case "graph" ->
                document.directedByDefault(element.get("edgedefault").equals("directed"));
            default -> {}
        }
    }

    private void declare(Element key) {
        String id = key.get("id");
        attributeNames.put(id, key.values().getOrDefault("attr.name", id));
        if (key.values().containsKey("default") && Set.of("edge", "all", "").contains(key.get("for"))) {
            edgeDefaults.put(attributeName(id), key.get("default"));
        }
    }

    private String attributeName(String key) {
        return attributeNames.getOrDefault(key, key);
    }
}
