package io.dualgap.ranking;

import io.dualgap.io.ByteLines;
import io.dualgap.io.Column;
import io.dualgap.io.Cursor;
import io.dualgap.io.GraphBanner;
import io.dualgap.methods.linalg.Entries;
import io.dualgap.methods.linalg.Vectors;
import io.dualgap.methods.rank.Edges;
import java.io.Serializable;
import java.util.Arrays;
import java.util.List;

/** The edges that one task reads from a list or a table, between nodes that it numbers itself. */
final class ListedEdges implements Serializable {
    static final Column WEIGHT = Column.of("weight", "count", "value");

    /** What the ids on each side of a bipartite graph begin with, as both sides count from 1. */
    static final List<String> SIDES = List.of("L", "R");

    private final NodeIds ids = new NodeIds();
    private int[] sources = new int[1024];
    private int[] targets = new int[1024];
    private double[] weights = {};
    private int size;

    static ListedEdges of(Cursor cursor, GraphBanner banner) {
        int source = cursor.find(Column.SRC);
        int target = cursor.find(Column.DST);
        int weight = cursor.find(WEIGHT);
        List<String> sides = sides(banner);
        ListedEdges part = new ListedEdges();
        while (cursor.next()) {
            part.add(
                    part.ids.add(sides.get(0) + cursor.id(source)),
                    part.ids.add(sides.get(1) + cursor.id(target)),
                    cursor.text(weight).isEmpty() ? 1 : cursor.nonNegative(weight));
        }
        return part;
    }

    static ListedEdges of(ByteLines lines, GraphBanner banner) {
        List<String> sides = sides(banner);
        ListedEdges part = new ListedEdges();
        while (lines.next()) {
            if (lines.hasWord() && !lines.startsWith('%')) {
                int first = part.node(lines, sides.get(0));
                int second = part.node(lines, sides.get(1));
                double weight = banner.extra() != GraphBanner.Extra.TIME && lines.hasWord() ? lines.number() : 1;
                if (banner.extra() != GraphBanner.Extra.WEIGHT && lines.hasWord()) {
                    lines.token();
                }
                if (weight < 0 || lines.hasWord()) {
                    throw lines.error(
                            weight < 0
                                    ? "the weight is negative"
                                    : "expected two ids and perhaps a weight, but there is more");
                }
                part.add(banner.reversed() ? second : first, banner.reversed() ? first : second, weight);
            }
        }
        return part;
    }

    static List<String> sides(GraphBanner banner) {
        return banner.direction() == GraphBanner.Direction.BIPARTITE ? SIDES : List.of("", "");
    }

    private int node(ByteLines lines, String side) {
        if (!lines.hasWord()) {
            throw lines.error("expected two ids, but found one");
        }
        long number = side.isEmpty() ? lines.plainNumber() : -1;
        return number >= 0 ? ids.add(number) : ids.add(side + lines.token());
    }

    NodeIds ids() {
        return ids;
    }

    int size() {
        return size;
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

    Edges renumbered(int[] numbers) {
        Edges edges = new Edges(new int[size], new int[size], Arrays.copyOf(weights, Math.min(size, weights.length)));
        for (int edge = 0; edge < size; edge++) {
            edges.sources()[edge] = numbers[sources[edge]];
            edges.targets()[edge] = numbers[targets[edge]];
        }
        return edges;
    }

    /** The edges of an adjacency matrix, from row to column. */
    static Edges edgesOf(Entries matrix) {
        ListedEdges part = new ListedEdges();
        matrix.forEach(part::add);
        return new Edges(
                Arrays.copyOf(part.sources, part.size),
                Arrays.copyOf(part.targets, part.size),
                Arrays.copyOf(part.weights, Math.min(part.size, part.weights.length)));
    }

    static Entries matrixOf(Edges edges) {
        Entries matrix = new Entries();
        for (int edge = 0; edge < edges.sources().length; edge++) {
            matrix.add(edges.sources()[edge], edges.targets()[edge], edges.weight(edge));
        }
        return matrix;
    }
}
