package io.dualgap.telemetry;

import java.io.Serializable;
import java.util.Arrays;

/** For each row, whether its readings go from their least to their most. They may be added in any order. */
final class Trends implements Serializable {
    private final Span[] spans;

    private record Span(int from, double first, int to, double last, double least, double most)
            implements Serializable {
        static final Span EMPTY = new Span(
                Integer.MAX_VALUE, Double.NaN, -1, Double.NaN, Double.POSITIVE_INFINITY, Double.NEGATIVE_INFINITY);

        Span with(Span other) {
            Span early = from <= other.from ? this : other;
            Span late = to >= other.to ? this : other;
            return new Span(
                    early.from,
                    early.first,
                    late.to,
                    late.last,
                    Math.min(least, other.least),
                    Math.max(most, other.most));
        }
    }

    Trends(int rows) {
        this.spans = new Span[rows];
        Arrays.fill(spans, Span.EMPTY);
    }

    void add(int row, int time, double value) {
        spans[row] = spans[row].with(new Span(time, value, time, value, value, value));
    }

    void merge(Trends other) {
        Arrays.setAll(spans, row -> spans[row].with(other.spans[row]));
    }

    boolean grows(int row) {
        Span span = spans[row];
        return span.first == span.least && span.last == span.most && span.least < span.most;
    }

    double most(int row) {
        return spans[row].most;
    }
}
