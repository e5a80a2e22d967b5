package io.dualgap.traffic.counters;

import io.dualgap.methods.linalg.Statistics;
import io.dualgap.methods.linalg.Vectors;
import java.util.Arrays;
import java.util.BitSet;
import java.util.DoubleSummaryStatistics;
import java.util.stream.IntStream;

/**
 * The octets that a counter gained between each poll and the next, through its wraps, resets and lost polls. A counter
 * that never exceeds 32 bits is taken to have no more.
 *
 * <p>Pollers write 0 where they got no answer. A run of zeros is real only if the count that follows fits a counter
 * that started from zero better than one that ran on. Any other count that the counter runs past is lost as well.
 */
public final class Increments {
    public static final double RANGE_OF_32_BITS = 0x1p32;

    /** Exporters that hold counts as doubles wrap here. */
    private static final long RANGE_OF_DOUBLE = 1L << 53;

    /** A counter that falls has wrapped if that implies at most this many times the highest rate near by. */
    private static final double MAX_SURGE = 2;

    /** However bursty a counter is, it does not start from zero this much faster than it ever runs near by. */
    private static final double MAX_LEEWAY = 10;

    private static final int NEAR = 4;
    private static final int FAR = 24;
    private static final double MAX_OCTETS_BETWEEN_POLLS = 1e16;

    /** Across more intervals than this, a mean rate says too little of any one. */
    private static final int MAX_BRIDGED = 12;

    private final double[] seconds;
    private final long[] counts;
    private final boolean narrow;
    private final double usualInterval;
    private final double[] octets;
    private final BitSet bridged = new BitSet();
    private int lostPolls;
    private int resets;
    private int wraps;
    private boolean doubtfulStart;

    /** The counts are unsigned. */
    Increments(double[] seconds, long[] polled) {
        this.seconds = seconds;
        this.counts =
                Arrays.stream(polled).map(count -> count == -1 ? 0 : count).toArray();
        this.narrow = Arrays.stream(counts).allMatch(count -> count >>> Integer.SIZE == 0);
        this.usualInterval = Statistics.median(Vectors.of(counts.length - 1, k -> length(k, k + 1)));
        this.octets = Vectors.filled(counts.length - 1, Double.NaN);
        dropStrays();
        for (int poll = 0; poll < counts.length; ) {
            int end = poll;
            while (end < counts.length && counts[end] == 0) {
                end++;
            }
            if (end > poll) {
                readZeros(poll, end);
            } else if (poll > 0) {
                octets[poll - 1] = gained(poll - 1, poll);
                resets += falls(poll - 1, poll) && Double.isNaN(octets[poll - 1]) ? 1 : 0;
                wraps += falls(poll - 1, poll) && !Double.isNaN(octets[poll - 1]) ? 1 : 0;
            }
            poll = end + 1;
        }
    }

    /** Sets to 0 the short runs of counts that are out of line with those on both sides. */
    private void dropStrays() {
        for (int first = 1; first + 1 < counts.length; first++) {
            for (int end = first + 1; end < counts.length && end - first <= NEAR; end++) {
                if (areStray(first, end)) {
                    Arrays.fill(counts, first, end, 0);
                    break;
                }
            }
        }
    }

    /**
     * Whether the counter runs on from before {@code first} to {@code end} at its usual rate, while the polls between
     * take a fall and a leap. After a reset there is no leap.
     */
    private boolean areStray(int first, int end) {
        int before = first - 1;
        if (!(falls(before, first) || falls(end - 1, end)) || counts[before] == 0 || counts[end] == 0) {
            return false;
        }
        DoubleSummaryStatistics near = ratesNear(before, end, NEAR);
        if (near.getCount() == 0) {
            return !narrow && !falls(before, end) && rise(before, end) < counts[before] / MAX_LEEWAY;
        }
        double most = MAX_SURGE * near.getMax();
        return rate(before, end) <= most && rate(before, first) > most && rate(end - 1, end) > most;
    }

    /** Fills the intervals on both sides of the polls from {@code first} up to {@code end}, which read 0. */
    private void readZeros(int first, int end) {
        boolean followed = end < counts.length;
        double across = first > 0 && followed ? gained(first - 1, end) : Double.NaN;
        if (first == 0 ? !followed || startsFromZero(end) : followed && restarts(first, end, across)) {
            Arrays.fill(octets, first, end - 1, 0);
            if (followed) {
                octets[end - 1] = rise(end - 1, end);
            }
            resets += first > 0 ? 1 : 0;
            doubtfulStart |= first == 0 && followed && !isUsualStart(end);
            return;
        }
        lostPolls += end - first;
        resets += first > 0 && followed && Double.isNaN(across) && falls(first - 1, end) ? 1 : 0;
        if (!Double.isNaN(across) && (end - first < MAX_BRIDGED || across == 0)) {
            for (int k = first - 1; k < end; k++) {
                octets[k] = across * length(k, k + 1) / length(first - 1, end);
                bridged.set(k);
            }
        }
    }

    /** Whether the first count after the zeros that open a series is one interval's worth. */
    private boolean startsFromZero(int poll) {
        DoubleSummaryStatistics near = ratesNear(poll, poll, 3 * NEAR);
        if (near.getCount() == 0) {
            int next = poll + 1;
            while (next < counts.length && counts[next] == 0) {
                next++;
            }
            return narrow || next == counts.length || rate(poll - 1, poll) <= MAX_LEEWAY * rate(poll, next);
        }
        double leeway = near.getCount() < 3 ? MAX_LEEWAY : Math.max(MAX_SURGE, leeway(near));
        return rate(poll - 1, poll) <= leeway * near.getMax();
    }

    /** A first count above the rates that follow may be a burst, or that of a counter whose first poll was lost. */
    private boolean isUsualStart(int poll) {
        DoubleSummaryStatistics near = ratesNear(poll, poll, 3 * NEAR);
        return near.getCount() == 0 ? narrow : rate(poll - 1, poll) <= leeway(near) * near.getMax();
    }

    private boolean restarts(int first, int end, double across) {
        DoubleSummaryStatistics near = ratesNear(first - 1, end, NEAR);
        if (near.getCount() == 0) {
            return Double.isNaN(across) && narrow;
        }
        double fromZero = rate(end - 1, end);
        double misfit = Math.abs(Math.log(fromZero / near.getAverage()));
        double misfitAcross = Math.abs(Math.log(across / length(first - 1, end) / near.getAverage()));
        return fromZero <= leeway(near) * near.getMax()
                && fromZero >= near.getMin() / leeway(near)
                && across != 0
                && !(misfitAcross <= misfit + 1e-9);
    }

    /** How far beyond the rates near by another may lie: the steadier they are, the less. */
    private static double leeway(DoubleSummaryStatistics near) {
        return Math.min(MAX_LEEWAY, 1.1 * Math.pow(near.getMax() / near.getMin(), 2));
    }

    /** The octets between two polls that were answered, or NaN if the counter was reset or does not show them. */
    private double gained(int from, int to) {
        double rise = rise(from, to);
        double length = length(from, to);
        if (!falls(from, to) && !(narrow && length > 1.5 * usualInterval)) {
            return rise;
        }
        DoubleSummaryStatistics near = ratesNear(from, to, NEAR);
        boolean plausible = rise / length <= MAX_SURGE * near.getMax();
        if (!narrow) {
            boolean nearEnd = counts[from] < 0
                    ? rise < MAX_OCTETS_BETWEEN_POLLS
                    : wrapsAsDouble(from) && (plausible || rise < RANGE_OF_DOUBLE / 1e3);
            return nearEnd ? rise : Double.NaN;
        }
        if (near.getCount() == 0) {
            return !falls(from, to) || counts[from] > RANGE_OF_32_BITS / 2 ? rise : Double.NaN;
        }
        // A long interval may hold whole turns of the counter, which only a steady rate can count.
        double turns = Math.rint((near.getAverage() * length - rise) / RANGE_OF_32_BITS);
        if (turns > 0 && length > 1.5 * usualInterval) {
            double all = rise + turns * RANGE_OF_32_BITS;
            boolean steady = (near.getMax() - near.getMin()) * length < RANGE_OF_32_BITS / 2;
            return steady && all / length <= 1.1 * near.getMax() && all / length >= near.getMin() / 1.1
                    ? all
                    : Double.NaN;
        }
        return !falls(from, to) || plausible ? rise : Double.NaN;
    }

    /** The positive rates around two polls, from the intervals that need no judgement: farther off if none is close. */
    private DoubleSummaryStatistics ratesNear(int from, int to, int reach) {
        DoubleSummaryStatistics close = ratesWithin(from, to, reach);
        return close.getCount() > 0 ? close : ratesWithin(from, to, FAR);
    }

    private DoubleSummaryStatistics ratesWithin(int from, int to, int reach) {
        return IntStream.concat(
                        IntStream.range(Math.max(0, from - reach), from),
                        IntStream.range(to, Math.min(octets.length, to + reach)))
                .filter(k -> counts[k] != 0 && Long.compareUnsigned(counts[k + 1], counts[k]) > 0)
                .mapToDouble(k -> rate(k, k + 1))
                .summaryStatistics();
    }

    boolean falls(int from, int to) {
        return Long.compareUnsigned(counts[to], counts[from]) < 0;
    }

    private boolean wrapsAsDouble(int from) {
        return counts[from] > RANGE_OF_DOUBLE / 2 && counts[from] <= RANGE_OF_DOUBLE;
    }

    /** The difference of two counts, taking a fall for one wrap. */
    private double rise(int from, int to) {
        long range = !falls(from, to) ? 0 : narrow ? 1L << Integer.SIZE : wrapsAsDouble(from) ? RANGE_OF_DOUBLE : 0;
        long difference = counts[to] - counts[from] + range;
        return difference < 0 ? difference + 0x1p64 : difference;
    }

    private double rate(int from, int to) {
        return rise(from, to) / length(from, to);
    }

    private double length(int from, int to) {
        return seconds[to] - seconds[from];
    }

    /** NaN where the polls do not show them. */
    double[] octets() {
        return octets;
    }

    /** Whether an interval has only its share of the octets across lost polls. */
    boolean isBridged(int interval) {
        return bridged.get(interval);
    }

    boolean isNarrow() {
        return narrow;
    }

    public double usualInterval() {
        return usualInterval;
    }

    public int lostPolls() {
        return lostPolls;
    }

    /** Whether it is taken to start from zero, though the rates that follow do not bear that out. */
    public boolean hasDoubtfulStart() {
        return doubtfulStart;
    }

    public int resets() {
        return resets;
    }

    int wraps() {
        return wraps;
    }
}
