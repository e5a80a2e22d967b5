package io.dualgap.formats.graph;

import io.dualgap.formats.file.Element;
import io.dualgap.formats.file.InputFile;
import io.dualgap.formats.file.InputLimits;
import io.dualgap.text.Quoted;
import java.io.BufferedReader;
import java.io.IOException;
import org.apache.commons.text.StringEscapeUtils;
import org.apache.hadoop.conf.Configuration;

/** Reads GML: lists of key and value, in which a value is a word, a quoted string or a list in square brackets. */
public final class GmlReader {
    private final InputFile file;
    private final BufferedReader text;
    private long line = 1;
    private int next;

    private GmlReader(InputFile file, BufferedReader text) throws IOException {
        this.file = file;
        this.text = text;
        this.next = text.read();
    }

    public static GraphDocument read(InputFile file, Configuration hadoop) {
        try (BufferedReader text = new BufferedReader(file.text(hadoop))) {
            GmlReader reader = new GmlReader(file, text);
            while (!reader.token().equals("graph")) {
                reader.skipValue();
            }
            return reader.graph();
        } catch (IOException e) {
            throw file.unreadable(e);
        }
    }

    private GraphDocument graph() throws IOException {
        GraphDocument document = new GraphDocument(file);
        boolean directed = false;
        openList();
        for (String key = token(); !key.equals("]"); key = token()) {
            switch (key) {
                case "node" -> document.addNode(element(key));
                case "edge" -> document.addEdge(element(key));
                case "directed" -> directed = token().equals("1");
                default -> skipValue();
            }
        }
        document.directedByDefault(directed);
        return document;
    }

    private Element element(String name) throws IOException {
        Element element = new Element(name, line);
        openList();
        for (String key = token(); !key.equals("]"); key = token()) {
            String value = token();
            if (value.equals("[")) {
                skipToEndOfList();
            } else if (value.equals("]")) {
                throw file.error(line, "the key " + Quoted.text(key) + " has no value");
            } else {
                element.set(key, value.startsWith("\"") ? StringEscapeUtils.unescapeHtml4(value.substring(1)) : value);
            }
        }
        return element;
    }

    private void openList() throws IOException {
        String token = token();
        if (!token.equals("[")) {
            throw file.error(line, "expected '[' but found " + Quoted.text(token));
        }
    }

    private void skipValue() throws IOException {
        if (token().equals("[")) {
            skipToEndOfList();
        }
    }

    private void skipToEndOfList() throws IOException {
        for (long depth = 1; depth > 0; ) {
            String token = token();
            depth += token.equals("[") ? 1 : token.equals("]") ? -1 : 0;
            if (depth > InputLimits.NESTING) {
                throw file.error(line, "lists are nested more than " + InputLimits.NESTING + " deep");
            }
        }
    }

    /** A bracket, a word, or a string, which keeps its opening quote so that it is never taken for either. */
    private String token() throws IOException {
        for (boolean comment = next == '#'; next >= 0 && (comment || next <= ' '); ) {
            comment = (advance() != '\n' && comment) || next == '#';
        }
        long start = line;
        int first = advance();
        StringBuilder token = new StringBuilder().append((char) first);
        if (first == '[' || first == ']') {
            return token.toString();
        }
        while (first == '"' ? next != '"' : next > ' ' && next != '[' && next != ']') {
            if (token.append((char) advance()).length() > InputLimits.CELL) {
                throw file.error(start, "a value of over " + InputLimits.CELL + " characters");
            }
        }
        if (first == '"') {
            advance();
        }
        return token.toString();
    }

    private int advance() throws IOException {
        int current = next;
        if (current < 0) {
            throw file.error(line, "the file ends inside a list or a string");
        }
        line += current == '\n' ? 1 : 0;
        next = text.read();
        return current;
    }
}
