package io.dualgap.telemetry;

import java.io.Serializable;

/** A row's first and last readings with their times, and its least and most. They may be added in any order. */
record Trend(int from, double first, int to, double last, double least, double most) implements Serializable {

    static final Trend EMPTY = new Trend(
            Integer.MAX_VALUE, Double.NaN, -1, Double.NaN, Double.POSITIVE_INFINITY, Double.NEGATIVE_INFINITY);

    Trend with(int time, double value) {
        return with(new Trend(time, value, time, value, value, value));
    }

    Trend with(Trend other) {
        Trend early = from <= other.from ? this : other;
        Trend late = to >= other.to ? this : other;
        return new Trend(
                early.from, early.first, late.to, late.last, Math.min(least, other.least), Math.max(most, other.most));
    }

    /** Whether the readings go from their least to their most. */
    boolean grows() {
        return first == least && last == most && least < most;
    }
}
