package io.dualgap.report;

import java.util.LinkedHashMap;
import java.util.Map;

/** When a job began, and when its solve began and ended, by {@link System#nanoTime()}. */
public record Timing(long startNanos, long solveStartNanos, long solveEndNanos) {
    Timing startedAt(long earlierNanos) {
        return new Timing(earlierNanos, solveStartNanos, solveEndNanos);
    }

    /** The total runs until now. */
    Map<String, Double> seconds() {
        Map<String, Double> seconds = new LinkedHashMap<>();
        seconds.put("load", between(startNanos, solveStartNanos));
        seconds.put("solve", between(solveStartNanos, solveEndNanos));
        seconds.put("total", between(startNanos, System.nanoTime()));
        return seconds;
    }

    private static double between(long from, long to) {
        return Math.round((to - from) / 1e6) / 1e3;
    }
}
