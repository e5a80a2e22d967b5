package io.dualgap.formats.file;

import io.dualgap.InputException;
import java.io.IOException;
import java.io.Reader;
import javax.xml.stream.XMLInputFactory;
import javax.xml.stream.XMLStreamConstants;
import javax.xml.stream.XMLStreamException;
import javax.xml.stream.XMLStreamReader;
import javax.xml.stream.util.StreamReaderDelegate;
import org.apache.commons.io.input.ProxyReader;
import org.apache.hadoop.conf.Configuration;

/** Reads XML as a stream within {@link InputLimits}, with document types and external entities off. */
public record XmlFile(InputFile file, XMLStreamReader xml, Visitor visitor) {
    /** The XML parser holds a tag or a comment whole, however long it is. */
    private static final int MAX_TAG_CHARACTERS = 1 << 22;

    /** Takes each element at its end. Its text is cut soon after {@link InputLimits#CELL} characters. */
    @FunctionalInterface
    public interface Visitor {
        void visit(Element element, String text, Element parent);
    }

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

    public static void walk(InputFile file, Configuration hadoop, Visitor visitor) {
        try (Reader text = file.text(hadoop)) {
            walk(file, text, visitor);
        } catch (IOException e) {
            throw file.unreadable(e);
        }
    }

    public static void walk(InputFile file, Reader text, Visitor visitor) {
        try {
            new XmlFile(file, events(text), visitor).readChildren(new Element("", 1), 0);
        } catch (XMLStreamException e) {
            throw failure(file, e);
        }
    }

    /** For a reader that pulls the events itself. */
    public static XMLStreamReader events(Reader text) throws XMLStreamException {
        XMLInputFactory factory = XMLInputFactory.newDefaultFactory();
        factory.setProperty(XMLInputFactory.SUPPORT_DTD, false);
        factory.setProperty(XMLInputFactory.IS_SUPPORTING_EXTERNAL_ENTITIES, false);
        Rationed source = new Rationed(text);
        return new StreamReaderDelegate(factory.createXMLStreamReader(source)) {
            @Override
            public int next() throws XMLStreamException {
                source.sinceEvent = 0;
                return super.next();
            }
        };
    }

    public static InputException failure(InputFile file, XMLStreamException cause) {
        String message = String.valueOf(cause.getMessage());
        return file.error(
                cause.getLocation() == null ? 1 : cause.getLocation().getLineNumber(),
                "not valid XML: "
                        + message.substring(message.lastIndexOf('\n') + 1).replace("Message: ", ""));
    }

    /** Reads to the end of the current element, and returns its own text. */
    private String readChildren(Element parent, int depth) throws XMLStreamException {
        StringBuilder text = new StringBuilder();
        while (xml.hasNext() && xml.next() != XMLStreamConstants.END_ELEMENT) {
            if (xml.isCharacters() && text.length() <= InputLimits.CELL) {
                text.append(xml.getText());
            } else if (xml.isStartElement()) {
                readElement(parent, depth + 1);
            }
        }
        return text.toString();
    }

    private void readElement(Element parent, int depth) throws XMLStreamException {
        Element element = new Element(xml.getLocalName(), xml.getLocation().getLineNumber());
        if (depth > InputLimits.NESTING) {
            throw file.error(element.line(), "elements are nested more than " + InputLimits.NESTING + " deep");
        }
        for (int i = 0; i < xml.getAttributeCount(); i++) {
            element.set(xml.getAttributeLocalName(i), xml.getAttributeValue(i));
        }
        visitor.visit(element, readChildren(element, depth), parent);
    }
}
