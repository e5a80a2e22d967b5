package io.dualgap.formats.file;

import java.util.HashMap;
import java.util.Locale;
import java.util.Map;

/** An element of XML, or a list of GML. Its values begin as its attributes, and its children may add to them. */
public record Element(String name, long line, Map<String, String> values) {

    public Element(String name, long line) {
        this(name, line, new HashMap<>());
    }

    /** Keys are kept in lower case, and the first value given for one stands. */
    public void set(String key, String value) {
        values.putIfAbsent(key.toLowerCase(Locale.ROOT), Whitespace.trim(value));
    }

    /** The value, or "". */
    public String get(String key) {
        return values.getOrDefault(key, "");
    }
}
