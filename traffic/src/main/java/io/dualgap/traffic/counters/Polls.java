package io.dualgap.traffic.counters;

import io.dualgap.methods.linalg.Statistics;
import io.dualgap.methods.linalg.Vectors;
import io.dualgap.text.ClockChange;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;

/** One octet counter's polls, in order of time, and the rates that they show. */
public final class Polls {
    /** An interval this many times the usual has lost a poll, and its mean rate is no one slot's. */
    private static final double MAX_STRETCH = 1.75;

    /** The share of a slot that usable intervals must cover. */
    private static final double MIN_COVER = 0.5;

    /** The rate around a change of the clocks is taken from this many seconds to each side. */
    private static final double AROUND_CLOCK_CHANGE = 3 * 3600;

    private static final int MAX_HIDDEN_WRAPS = 1000;

    private final double[] seconds;
    private final Increments increments;

    /** Octets a second between each poll and the next, or NaN where they are not known. */
    private final double[] rates;

    private final boolean stale;
    private final boolean pulsing;

    /** The counts are unsigned. */
    public Polls(double[] seconds, long[] counts) {
        this.seconds = seconds;
        this.increments = new Increments(seconds, counts);
        double[] octets = increments.octets();
        double usual = increments.usualInterval();
        IntPredicate isUsual = k -> length(k) <= MAX_STRETCH * usual;
        double[] seen =
                Vectors.of(octets.length, k -> isUsual.test(k) && !increments.isBridged(k) ? octets[k] : Double.NaN);
        double interval = IntStream.range(0, octets.length)
                .filter(isUsual)
                .mapToDouble(this::length)
                .average()
                .orElse(usual);
        double[] plain = Vectors.of(octets.length, k -> octets[k] / length(k));
        Optional<RefreshCycle> rhythm = RefreshCycle.of(seen);
        this.pulsing = rhythm.filter(cycle -> !cycle.isShort(interval)).isPresent();
        this.rates = rhythm.filter(cycle -> cycle.isShort(interval))
                .map(cycle -> cycle.rates(seen, interval))
                .orElseGet(() -> caughtUp(plain));
        this.stale = !Arrays.equals(rates, plain);
    }

    /** A poll that just misses a refresh sees nothing, and the next sees twice what those around them do. */
    private double[] caughtUp(double[] plain) {
        double[] mended = plain.clone();
        for (int k = 1; k + 2 < plain.length; k++) {
            double mean = plain[k + 1] * length(k + 1) / (length(k) + length(k + 1));
            if (plain[k] == 0
                    && Math.abs(plain[k - 1] - mean) < 0.15 * mean
                    && Math.abs(plain[k + 2] - mean) < 0.15 * mean) {
                Arrays.fill(mended, k, k + 2, mean);
            }
        }
        return mended;
    }

    private double length(int k) {
        return seconds[k + 1] - seconds[k];
    }

    public int count() {
        return seconds.length;
    }

    public Increments increments() {
        return increments;
    }

    /** Whether some polls came before the device had refreshed its counter. */
    public boolean isStale() {
        return stale;
    }

    /** Whether it moves only in a rhythm too long to be taken for a refresh. */
    public boolean isPulsing() {
        return pulsing;
    }

    /**
     * Whether a 32-bit counter may have wrapped twice between polls: it comes close to that, or its link is fast
     * enough, or it wraps often on a link whose capacity is not known (NaN), or the polls' jitter gives it away.
     */
    public boolean isTooNarrow(double capacity) {
        double[] octets = increments.octets();
        double range = Increments.RANGE_OF_32_BITS;

        return increments.isNarrow()
                && (IntStream.range(0, octets.length)
                                .anyMatch(k -> octets[k] > 0.9 * range
                                        && length(k) <= MAX_STRETCH * increments.usualInterval())
                        || (turnsOver() && capacity / Byte.SIZE * increments.usualInterval() > range)
                        || (!(capacity > 0) && increments.wraps() >= Math.max(3, octets.length / 5.0))
                        || (increments.wraps() + increments.resets() > 0
                                && (isSteadierWithHiddenWraps() || fallsAtRandom())));
    }

    /** Whether it has 32 bits and runs through them, unlike a wider one that is still young. */
    public boolean turnsOver() {
        return increments.isNarrow()
                && (increments.wraps() > 0
                        || Arrays.stream(increments.octets())
                                        .filter(Double::isFinite)
                                        .sum()
                                > Increments.RANGE_OF_32_BITS / 2);
    }

    /** A late poll adds octets at the true rate, so whole turns that were missed make the rate jump with the jitter. */
    private boolean isSteadierWithHiddenWraps() {
        double asRead = roughness(0);
        double least = asRead;
        for (int turns = 1; turns <= MAX_HIDDEN_WRAPS && roughness(turns) < least; turns++) {
            least = roughness(turns);
        }
        return least < asRead * (rates.length < 12 ? 0.1 : 0.6);
    }

    /** The median change of rate from one interval to the next, if each held this many more turns. NaN from too few. */
    private double roughness(int turns) {
        double[] with = Vectors.of(rates.length, k -> rates[k] + turns * Increments.RANGE_OF_32_BITS / length(k));
        double[] changes = IntStream.range(1, with.length)
                .mapToDouble(k -> Math.abs(with[k] - with[k - 1]))
                .filter(Double::isFinite)
                .toArray();
        return changes.length < 3 ? Double.NaN : Statistics.median(changes);
    }

    /** What is left of many turns is spread over the whole range, with no likeness from one poll to the next. */
    private boolean fallsAtRandom() {
        return rates.length >= 6 && roughness(0) * increments.usualInterval() > Increments.RANGE_OF_32_BITS / 6;
    }

    /** +1 if the counts show that the clocks changed there, −1 if they do not, and 0 if the counter stood still. */
    public int voteOn(ClockChange change) {
        int[] within = Vectors.where(rates.length, k -> change.touches(seconds[k], seconds[k + 1]));
        double usual = rateAround(change);
        if (change.runsBack() && Arrays.stream(within).anyMatch(k -> increments.falls(k, k + 1))) {
            return 1;
        }
        if (within.length == 0 || !(usual > 0)) {
            return 0;
        }
        return Arrays.stream(within).anyMatch(k -> {
                    double stretch = Math.log1p(change.shift() / length(k));
                    return length(k) <= AROUND_CLOCK_CHANGE
                            && Math.abs(Math.log(rates[k] / usual) - stretch) < Math.abs(stretch) / 3;
                })
                ? 1
                : -1;
    }

    /** The median rate by time, which the short intervals of an hour that is read twice cannot move. */
    private double rateAround(ClockChange change) {
        List<Integer> near = IntStream.range(0, rates.length)
                .filter(k -> seconds[k + 1] > change.from() - AROUND_CLOCK_CHANGE
                        && seconds[k] < change.to() + AROUND_CLOCK_CHANGE)
                .filter(k -> !Double.isNaN(rates[k])
                        && !(change.shift() < 0 && seconds[k] < change.from() && seconds[k + 1] >= change.to()))
                .boxed()
                .sorted(Comparator.comparingDouble(k -> rates[k]))
                .toList();
        double half = near.stream().mapToDouble(this::length).sum() / 2;
        for (int k : near) {
            half -= length(k);
            if (half <= 0) {
                return rates[k];
            }
        }
        return Double.NaN;
    }

    /** The mean rate in bit/s between each boundary and the next, or NaN where the polls do not show it. */
    public double[] bitsPerSecond(double[] boundaries) {
        double usual = increments.usualInterval();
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
