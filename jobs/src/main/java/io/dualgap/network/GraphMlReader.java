package io.dualgap.network;

import io.dualgap.io.InputFile;
import io.dualgap.io.InputLimits;
import java.io.IOException;
import java.io.Reader;
import java.util.HashMap;
import java.util.Map;
import java.util.Set;
import javax.xml.stream.XMLInputFactory;
import javax.xml.stream.XMLStreamConstants;
import javax.xml.stream.XMLStreamException;
import javax.xml.stream.XMLStreamReader;
import org.apache.commons.io.input.ProxyReader;

/** Reads GraphML as a stream, with document types and external entities off. */
final class GraphMlReader {
    /** The XML parser holds a tag or a comment whole, however long it is. */
    private static final int MAX_TAG_CHARACTERS = 1 << 22;

    private final InputFile file;
    private final Rationed source;
    private final XMLStreamReader xml;
    private final GraphDocument document;
    private final Map<String, String> attributeNames = new HashMap<>();
    private final Map<String, String> edgeDefaults = new HashMap<>();

    /** Fails if too much is read between two events. */
    private static final class Rationed extends ProxyReader {
        private long sinceEvent;

        Rationed(Reader text) {
            super(text);
        }

        @Override
        protected void afterRead(int count) throws IOException {
            sinceEvent += count;
            if (sinceEvent > MAX_TAG_CHARACTERS) {
                throw new IOException("a tag or comment of over " + MAX_TAG_CHARACTERS + " characters");
            }
        }
    }

    private GraphMlReader(InputFile file, Rationed text, XMLStreamReader xml) {
        this.source = text;
        this.file = file;
        this.xml = xml;
        this.document = new GraphDocument(file);
    }

    static GraphDocument read(InputFile file, Reader text) {
        XMLInputFactory factory = XMLInputFactory.newDefaultFactory();
        factory.setProperty(XMLInputFactory.SUPPORT_DTD, false);
        factory.setProperty(XMLInputFactory.IS_SUPPORTING_EXTERNAL_ENTITIES, false);
        try {
            Rationed rationed = new Rationed(text);
            GraphMlReader reader = new GraphMlReader(file, rationed, factory.createXMLStreamReader(rationed));
            reader.readChildren(new GraphDocument.Element(1), 0);
            return reader.document;
        } catch (XMLStreamException e) {
            String message = String.valueOf(e.getMessage());
            throw file.error(
                    e.getLocation() == null ? 1 : e.getLocation().getLineNumber(),
                    "not valid XML: "
                            + message.substring(message.lastIndexOf('\n') + 1).replace("Message: ", ""));
        }
    }

    /** Reads to the end of the current element, giving its data to {@code owner}, and returns its own text. */
    private String readChildren(GraphDocument.Element owner, int depth) throws XMLStreamException {
        StringBuilder text = new StringBuilder();
        while (xml.hasNext() && xml.next() != XMLStreamConstants.END_ELEMENT) {
            source.sinceEvent = 0;
            if (xml.isCharacters() && text.length() < InputLimits.CELL) {
                text.append(xml.getText());
            } else if (xml.isStartElement()) {
                readElement(owner, depth + 1);
            }
        }
        return text.toString();
    }

    private void readElement(GraphDocument.Element owner, int depth) throws XMLStreamException {
        GraphDocument.Element element =
                new GraphDocument.Element(xml.getLocation().getLineNumber());
        if (depth > InputLimits.NESTING) {
            throw file.error(element.line(), "elements are nested more than " + InputLimits.NESTING + " deep");
        }
        for (int i = 0; i < xml.getAttributeCount(); i++) {
            element.set(xml.getAttributeLocalName(i), xml.getAttributeValue(i));
        }
        String name = xml.getLocalName();
        String text = readChildren(element, depth);
        Map<String, String> attributes = element.attributes();
        switch (name) {
            case "key" -> declare(attributes);
            case "default" -> owner.set("default", text);
            case "data" -> owner.set(attributeName(attributes.getOrDefault("key", "")), text);
            case "node" -> document.addNode(element);
            case "edge" -> {
                edgeDefaults.forEach(element::set);
                document.addEdge(element);
            }
            case "graph" -> document.directedByDefault("directed".equals(attributes.get("edgedefault")));
            default -> {}
        }
        if (depth == 1) {
            document.directedByDefault(false);
        }
    }

    private void declare(Map<String, String> key) {
        String id = key.getOrDefault("id", "");
        attributeNames.put(id, key.getOrDefault("attr.name", id));
        String fallback = key.get("default");
        if (fallback != null && Set.of("edge", "all").contains(key.getOrDefault("for", "all"))) {
            edgeDefaults.put(attributeName(id), fallback);
        }
    }

    private String attributeName(String key) {
        return attributeNames.getOrDefault(key, key);
    }
}
