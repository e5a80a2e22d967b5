package io.dualgap.formats.edgelist;

import io.dualgap.formats.file.ByteLines;
import io.dualgap.formats.file.NumberStyle;
import io.dualgap.formats.graph.EdgeColumns;
import io.dualgap.formats.graph.GraphBanner;
import io.dualgap.formats.table.Column;
import io.dualgap.formats.table.Cursor;
import io.dualgap.formats.table.Header;
import io.dualgap.formats.table.TwoWayTable;
import io.dualgap.methods.linalg.Entries;
import io.dualgap.methods.linalg.Vectors;
import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import java.util.function.BooleanSupplier;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** The edges that one task reads from a list or a table, between nodes that it numbers itself. */
public final class ListedEdges implements Serializable {

    /** What the ids on each side of a bipartite graph begin with, as both sides count from 1. */
    private static final List<String> SIDES = List.of("L", "R");

    private static final Pattern WEIGHT_ATTRIBUTE = Pattern.compile("['\"]weight['\"]:(?:np\\.\\w++\\()?'?([^,})']*+)");
    /** Epoch seconds from 1989 to 2039. */
    private static final double EARLIEST = 6e8;

    private static final double LATEST = 2.2e9;

    private final NodeIds ids = new NodeIds();
    private int[] sources = new int[1024];
    private int[] targets = new int[1024];
    private double[] weights = {};
    private int size;
    private int emptyWeights;

    static ListedEdges of(Cursor cursor, GraphBanner banner) {
        int source = cursor.find(Column.SRC);
        int target = cursor.find(Column.DST);
        int weight = cursor.find(EdgeColumns.WEIGHT);
        List<String> sides = sides(banner);
        ListedEdges part = new ListedEdges();
        BooleanSupplier undirected = TwoWayTable.undirectedRow(cursor);
        while (cursor.next()) {
            int first = part.ids.add(sides.get(0) + cursor.id(source));
            int second = part.ids.add(sides.get(1) + cursor.id(target));
            boolean empty = cursor.text(weight).isEmpty();
            double value = empty ? 1 : cursor.nonNegative(weight);
            part.emptyWeights += weight != Header.ABSENT && empty ? 1 : 0;
            part.add(first, second, value);
            if (banner.direction() == GraphBanner.Direction.DIRECTED && first != second && undirected.getAsBoolean()) {
                part.add(second, first, value);
            }
        }
        return part;
    }

    static ListedEdges of(ByteLines lines, GraphBanner banner) {
        List<String> sides = sides(banner);
        ListedEdges part = new ListedEdges();
        while (lines.next()) {
            if (lines.hasWord() && !isComment(lines)) {
                part.read(lines, banner.columns(), sides);
            }
        }
        return part;
    }

    int emptyWeights() {
        return emptyWeights;
    }

    /** The edges of an adjacency matrix, from row to column. */
    static ListedEdges of(Entries matrix) {
        ListedEdges part = new ListedEdges();
        matrix.forEach(part::add);
        return part;
    }

    private static boolean isComment(ByteLines lines) {
        return lines.startsWith('%')
                || (lines.startsWith('/') && lines.peekWord().equals("//"));
    }

    private void read(ByteLines lines, EdgeColumns columns, List<String> sides) {
        int source = -1;
        int target = -1;
        double weight = 1;
        for (int column = 0; lines.hasWord(); column++) {
            if (column == columns.source()) {
                source = node(lines, sides.get(0));
            } else if (column == columns.target()) {
                target = node(lines, sides.get(1));
            } else if (column == columns.weight()) {
                weight = weight(lines);
            } else if (column < columns.most()) {
                lines.token();
            } else {
                throw lines.error("expected two ids and perhaps a weight, but there is more");
            }
        }
        if (source < 0 || target < 0 || weight < 0) {
            throw lines.error(weight < 0 ? "the weight is negative" : "expected two ids, but found one");
        }
        add(source, target, weight);
    }

    /** A number, or the attributes that NetworkX writes, as in <code>{'weight': 3}</code>. */
    private static double weight(ByteLines lines) {
        if (!lines.startsWith('{')) {
            return lines.number();
        }
        StringBuilder attributes = new StringBuilder();
        while (lines.hasWord()) {
            attributes.append(lines.token());
        }
        if (attributes.charAt(attributes.length() - 1) != '}') {
            throw lines.error("the edge's attributes are never closed");
        }
        Matcher weight = WEIGHT_ATTRIBUTE.matcher(attributes);
        if (!weight.find()) {
            return 1;
        }
        return NumberStyle.POINT.parseNonNegative(weight.group(1), "weight", lines::error);
    }

    static List<String> sides(GraphBanner banner) {
        return banner.direction() == GraphBanner.Direction.BIPARTITE ? SIDES : List.of("", "");
    }

    private int node(ByteLines lines, String side) {
        long number = side.isEmpty() ? lines.plainNumber() : -1;
        return number >= 0 ? ids.add(number) : ids.add(side + lines.token());
    }

    NodeIds ids() {
        return ids;
    }

    int size() {
        return size;
    }

    /** Whether every weight could be a time. */
    boolean weighsLikeTimes() {
        return size <= weights.length
                && Arrays.stream(weights, 0, size).allMatch(weight -> weight > EARLIEST && weight < LATEST);
    }

    private void add(int source, int target, double weight) {
        if (size == sources.length) {
            sources = Arrays.copyOf(sources, 2 * size);
            targets = Arrays.copyOf(targets, sources.length);
        }
        if (weights.length < sources.length && (weights.length > 0 || weight != 1)) {
            weights = weights.length == 0 ? Vectors.filled(sources.length, 1) : Arrays.copyOf(weights, sources.length);
        }
        if (weights.length > 0) {
            weights[size] = weight;
        }
        sources[size] = source;
        targets[size++] = target;
    }

    /** The same edges between the nodes of the whole graph, given its number for each of {@link #ids}. */
    ListedEdges renumbered(int[] numbers) {
        ListedEdges edges = new ListedEdges();
        edges.size = size;
        edges.weights = weights;
        edges.sources = new int[size];
        edges.targets = new int[size];
        for (int edge = 0; edge < size; edge++) {
            edges.sources[edge] = numbers[sources[edge]];
            edges.targets[edge] = numbers[targets[edge]];
        }
        return edges;
    }

    public int[] sources() {
        return size == sources.length ? sources : Arrays.copyOf(sources, size);
    }

    public int[] targets() {
        return size == targets.length ? targets : Arrays.copyOf(targets, size);
    }

    /** Empty if all are 1. */
    public double[] weights() {
        return Arrays.copyOf(weights, Math.min(size, weights.length));
    }

    Entries matrix() {
        Entries matrix = new Entries();
        for (int edge = 0; edge < size; edge++) {
            matrix.add(sources[edge], targets[edge], weights.length == 0 ? 1 : weights[edge]);
        }
        return matrix;
    }
}
