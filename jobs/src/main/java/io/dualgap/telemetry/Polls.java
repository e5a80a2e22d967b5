package io.dualgap.telemetry;

import io.dualgap.methods.linalg.Statistics;
import java.util.Arrays;
import java.util.OptionalDouble;
import java.util.stream.IntStream;

/** One octet counter's polls, in order of time, and the rates that they show. */
final class Polls {
    private static final long LOW_HALF = 0xFFFF_FFFFL;

    /** A counter that falls has wrapped if that implies at most this many times the highest rate near by. */
    private static final double MAX_SURGE = 2;

    private static final int NEAR = 4;
    private static final double MAX_OCTETS_BETWEEN_POLLS = 1e16;

    /** An interval this many times the usual has lost a poll, and its mean rate is no one slot's. */
    private static final double MAX_STRETCH = 1.75;

    /** The share of a slot that usable intervals must cover. */
    private static final double MIN_COVER = 0.5;

    private final double[] seconds;
    private final long[] counts;
    private final boolean narrow;

    /** Octets a second between each poll and the next, or NaN across a reset. */
    private final double[] rates;

    /** The counts are unsigned. A counter that never exceeds 32 bits is taken to have no more. */
    Polls(double[] seconds, long[] counts) {
        this.seconds = seconds;
        this.counts = counts;
        this.narrow = Arrays.stream(counts).allMatch(count -> count >>> Integer.SIZE == 0);
        this.rates = IntStream.range(0, counts.length - 1)
                .mapToDouble(k -> !falls(k) || wraps(k) ? rate(k) : Double.NaN)
                .toArray();
    }

    private boolean falls(int k) {
        return Long.compareUnsigned(counts[k + 1], counts[k]) < 0;
    }

    private double rate(int k) {
        long octets = (counts[k + 1] - counts[k]) & (narrow ? LOW_HALF : -1L);
        return (octets < 0 ? octets + 0x1p64 : octets) / length(k);
    }

    private double length(int k) {
        return seconds[k + 1] - seconds[k];
    }

    /** A 64-bit counter wraps only from the very end of its range. A 32-bit one is judged by the rates near by. */
    private boolean wraps(int k) {
        if (!narrow) {
            return counts[k] < 0 && rate(k) * length(k) < MAX_OCTETS_BETWEEN_POLLS;
        }
        OptionalDouble highest = IntStream.rangeClosed(Math.max(0, k - NEAR), Math.min(counts.length - 2, k + NEAR))
                .filter(other -> !falls(other))
                .mapToDouble(this::rate)
                .max();
        return highest.isPresent() ? rate(k) <= MAX_SURGE * highest.getAsDouble() : counts[k] > LOW_HALF / 2;
    }

    int count() {
        return counts.length;
    }

    double usualInterval() {
        return Statistics.median(
                IntStream.range(0, rates.length).mapToDouble(this::length).toArray());
    }

    long resets() {
        return Arrays.stream(rates).filter(Double::isNaN).count();
    }

    /** Whether it wraps so often that it may also have done so twice between polls, which nothing would show. */
    boolean isTooNarrow() {
        return narrow && IntStream.range(0, rates.length).anyMatch(k -> rates[k] * length(k) > 0.9 * LOW_HALF);
    }

    /** The mean rate in bit/s between each boundary and the next, or NaN where the polls do not show it. */
    double[] bitsPerSecond(double[] boundaries) {
        double usual = usualInterval();
        double[] means = new double[boundaries.length - 1];
        int first = 0;
        for (int slot = 0; slot < means.length; slot++) {
            double from = boundaries[slot];
            double to = boundaries[slot + 1];
            double octets = 0;
            double covered = 0;
            while (first < rates.length && seconds[first + 1] <= from) {
                first++;
            }
            for (int k = first; k < rates.length && seconds[k] < to; k++) {
                if (!Double.isNaN(rates[k]) && length(k) <= MAX_STRETCH * Math.max(usual, to - from)) {
                    double overlap = Math.min(to, seconds[k + 1]) - Math.max(from, seconds[k]);
                    octets += rates[k] * overlap;
                    covered += overlap;
                }
            }
            means[slot] = covered >= MIN_COVER * (to - from) ? Byte.SIZE * octets / covered : Double.NaN;
        }
        return means;
    }
}
