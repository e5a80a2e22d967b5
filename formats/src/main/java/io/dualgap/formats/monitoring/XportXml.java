package io.dualgap.formats.monitoring;

import io.dualgap.formats.file.InputFile;
import io.dualgap.formats.file.XmlFile;
import java.io.IOException;
import java.io.Reader;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import javax.xml.stream.XMLStreamConstants;
import javax.xml.stream.XMLStreamException;
import javax.xml.stream.XMLStreamReader;
import org.apache.commons.io.IOUtils;
import org.apache.hadoop.conf.Configuration;
import org.apache.spark.sql.Row;

/** What {@code rrdtool xport} prints, with or without {@code --showtime} and {@code --enumds}. */
final class XportXml extends Xport {

    private final Reader text;
    private final XMLStreamReader xml;

    XportXml(InputFile file, Configuration hadoop) {
        super(file);
        try {
            this.text = file.text(hadoop);
            this.xml = XmlFile.events(text);
            while (nextElement() && !xml.getLocalName().equals("data")) {
                switch (xml.getLocalName()) {
                    case "entry" -> addLegend(line(), xml.getElementText());
                    case "start", "step" ->
                        set(xml.getLocalName(), xml.getElementText().strip());
                    default -> {}
                }
            }
        } catch (IOException e) {
            throw file.unreadable(e);
        } catch (XMLStreamException e) {
            throw XmlFile.failure(file, e);
        }
    }

    private boolean nextElement() throws XMLStreamException {
        while (xml.hasNext()) {
            if (xml.next() == XMLStreamConstants.START_ELEMENT) {
                return true;
            }
        }
        return false;
    }

    private boolean nextChild() throws XMLStreamException {
        int event = xml.next();
        while (event != XMLStreamConstants.START_ELEMENT && event != XMLStreamConstants.END_ELEMENT) {
            event = xml.next();
        }
        return event == XMLStreamConstants.START_ELEMENT;
    }

    private long line() {
        return xml.getLocation().getLineNumber();
    }

    @Override
    public Optional<Row> next() {
        try {
            if (!nextElement()) {
                return Optional.empty();
            }
            long line = line();
            List<String> cells = new ArrayList<>();
            boolean stamped = false;
            while (nextChild()) {
                checkWidth(line, cells);
                stamped |= xml.getLocalName().equals("t");
                cells.add(xml.getElementText().strip());
            }
            return Optional.of(stamped ? stamped(line, cells) : unstamped(line, cells));
        } catch (XMLStreamException e) {
            throw XmlFile.failure(file, e);
        }
    }

    @Override
    public void close() {
        IOUtils.closeQuietly(text);
    }
}
