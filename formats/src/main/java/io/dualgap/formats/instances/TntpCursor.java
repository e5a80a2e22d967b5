package io.dualgap.formats.instances;

import io.dualgap.formats.file.InputLimits;
import io.dualgap.formats.file.Lines;
import io.dualgap.formats.file.NumberStyle;
import io.dualgap.formats.file.Whitespace;
import io.dualgap.formats.table.Cursor;
import io.dualgap.formats.table.FilePart;
import io.dualgap.formats.table.Header;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * A TNTP network, trips or nodes file as the rows of a table. Metadata stands in angle brackets, a tilde starts a
 * comment, and a semicolon may end a link or a pair. Each link's row carries the file's FIRST THRU NODE.
 */
final class TntpCursor extends Cursor {
    private static final Pattern METADATA = Pattern.compile("<([^>]*)>(.*)");
    private static final String ORIGIN = "Origin";
    static final Header TRIPS = new Header(List.of("src", "dst", "demand"));
    static final Header LINKS = new Header(List.of(
            "src", "dst", "capacity", "length", "free_flow_time", "b", "power", "speed", "toll", "first_thru_node"));
    static final Pattern NODES_START = Pattern.compile("(?i)\\s*node\\s+x\\s+y\\s*;");
    static final Header NODES = new Header(List.of("node", "x", "y"));
    private static final int LEAST_CELLS = 5;

    private final Lines lines;
    private final boolean trips;
    private List<String> words = List.of();
    private String firstThroughNode = "";
    private String origin = "";
    private int position;

    /** Reads the kind of file that the header stands for. */
    TntpCursor(FilePart part, Header header) {
        super(header, NumberStyle.POINT, part.places(), part.index());

        this.trips = header.equals(TRIPS);
        this.lines = new Lines(part.file(), part.hadoop());
    }

    @Override
    public boolean next() {
        position = trips ? position + 2 : words.size();
        while (position >= words.size()) {
            if (!lines.next()) {
                return false;
            }
            take(lines.text());
        }
        return true;
    }

    private void take(String text) {
        words = List.of();
        position = 0;
        Matcher metadata = METADATA.matcher(text);
        if (metadata.matches()) {
            firstThroughNode = metadata.group(1).strip().equalsIgnoreCase("FIRST THRU NODE")
                    ? metadata.group(2).strip()
                    : firstThroughNode;
            return;
        }
        words = Whitespace.words(
                text.indexOf('~') < 0 ? text : text.substring(0, text.indexOf('~')), ";:", InputLimits.COLUMNS);
        require(words.size() < InputLimits.COLUMNS, "the line has too many values");
        if (!words.isEmpty() && words.get(0).equalsIgnoreCase(ORIGIN)) {
            require(trips, "this is a trips file, not a network");
            require(words.size() > 1, "the origin has no id");
            origin = words.get(1);
            position = 2;
        }
        if (header().equals(NODES)) {
            position = NODES_START.matcher(text).lookingAt() ? words.size() : 0;
        } else if (position < words.size()) {
            require(
                    trips || words.size() >= LEAST_CELLS,
                    "a link needs a tail, a head, a capacity, a length and a free-flow time");
            require(!trips || !origin.isEmpty(), "expected 'Origin'; this is not a trips file");
            require(!trips || words.size() % 2 == 0, "expected pairs of destination : trips");
        }
    }

    private void require(boolean condition, String cause) {
        if (!condition) {
            throw error(cause);
        }
    }

    @Override
    public String text(int column) {
        if (column == Header.ABSENT) {
            return "";
        } else if (trips) {
            return column == 0 ? origin : words.get(position + column - 1);
        }
        return column == LINKS.size() - 1 ? firstThroughNode : column < words.size() ? words.get(column) : "";
    }

    @Override
    protected long row() {
        return lines.number();
    }

    @Override
    public void close() {
        lines.close();
    }
}
