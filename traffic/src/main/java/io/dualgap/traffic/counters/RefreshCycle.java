package io.dualgap.traffic.counters;

import io.dualgap.methods.linalg.Statistics;
import io.dualgap.methods.linalg.Vectors;
import java.util.Arrays;
import java.util.Optional;
import java.util.stream.IntStream;

/**
 * The rhythm of a device that refreshes its counter more slowly than it is polled. Some polls then see no change, and
 * each of the others sees one whole period's octets.
 *
 * <p>Two steady clocks leave a mark that bursts of traffic do not: any m consecutive gaps between changes add up to one
 * of just two adjacent numbers of polls, for every m.
 *
 * @param polls the period, in intervals between polls
 */
record RefreshCycle(double polls) {
    /** Jitter, and spells in which the link is truly idle, may break this share of the rhythm. */
    private static final double MAX_IRREGULAR = 0.1;

    /** A period beyond both of these is more likely a job on a timer than a cache. */
    private static final double MAX_POLLS = 5.5;

    private static final double MAX_SECONDS = 300;
    private static final int MAX_PATTERN = 24;

    /** {@code octets} are by interval, and NaN where not known. */
    static Optional<RefreshCycle> of(double[] octets) {
        int[] changes = Vectors.where(octets.length, k -> octets[k] > 0);
        int[] all = IntStream.range(1, changes.length)
                .filter(j -> IntStream.range(changes[j - 1], changes[j]).noneMatch(k -> Double.isNaN(octets[k])))
                .map(j -> changes[j] - changes[j - 1])
                .toArray();
        double median = Statistics.median(Arrays.stream(all).asDoubleStream().toArray());
        int[] gaps = Arrays.stream(all).filter(gap -> gap <= median + 1).toArray();
        double mean = Arrays.stream(gaps).average().orElse(1);
        if (mean == 1 || all.length - gaps.length > Math.max(gaps.length < 6 ? 0 : 1, MAX_IRREGULAR * all.length)) {

            return Optional.empty();
        }
        long stalls = Arrays.stream(octets).filter(each -> each == 0).count();
        boolean shown = mean >= 1.75
                ? stalls >= 2
                : Arrays.stream(gaps).filter(gap -> gap > 1).count() >= (mean < 1.1 ? 5 : 2);
        // A short series may have the rhythm by chance, so it must also be steady, and have the rhythm to its ends.
        boolean credible = gaps.length >= 12
                || (isSteady(Vectors.select(octets, changes))
                        && (gaps.length >= 6
                                || (changes[0] < mean && octets.length - 1 - changes[changes.length - 1] < mean)));
        boolean regular = IntStream.iterate(1, m -> m <= Math.max(1, gaps.length / 2), m -> m < 8 ? m + 1 : 2 * m)
                .filter(m -> m <= Math.max(8, 4 / (mean - 1)))
                .allMatch(m -> isBalanced(sums(gaps, m)));
        return shown && credible && regular ? Optional.of(new RefreshCycle(period(gaps, mean))) : Optional.empty();
    }

    boolean isShort(double interval) {
        return polls <= MAX_POLLS || polls * interval <= MAX_SECONDS;
    }

    private static boolean isSteady(double[] octets) {
        return IntStream.range(1, octets.length)
                .allMatch(k -> octets[k] < 1.5 * octets[k - 1] && octets[k - 1] < 1.5 * octets[k]);
    }

    private static int[] sums(int[] gaps, int m) {
        int[] running = new int[gaps.length + 1];
        System.arraycopy(gaps, 0, running, 1, gaps.length);
        Arrays.parallelPrefix(running, Integer::sum);
        return IntStream.rangeClosed(m, gaps.length)
                .map(end -> running[end] - running[end - m])
                .toArray();
    }

    private static boolean isBalanced(int[] sums) {
        int low = (int) Arrays.stream(sums).average().orElseThrow();
        // Polls that race the refresh move one change by a poll, which leaves the sums about a whole mean.
        long within =
                Arrays.stream(sums).filter(sum -> sum == low || sum == low + 1).count();
        long below =
                Arrays.stream(sums).filter(sum -> sum == low || sum == low - 1).count();
        return Math.max(within, below) >= (1 - MAX_IRREGULAR) * sums.length;
    }

    /** Gaps that repeat give the period exactly, where their mean would be off by the part of a pattern at the end. */
    private static double period(int[] gaps, double mean) {
        return IntStream.rangeClosed(1, Math.min(MAX_PATTERN, (gaps.length + 1) / 2))
                .filter(m -> Arrays.stream(sums(gaps, m)).distinct().count() == 1)
                .mapToDouble(m -> (double) sums(gaps, m)[0] / m)
                .findFirst()
                .orElse(mean);
    }

    /**
     * The octets a second in each interval: those of the refresh that ends it or soon follows. The rate is NaN where
     * that refresh was not seen, and zero where the counter stood still for longer than a period.
     */
    double[] rates(double[] octets, double interval) {
        double[] rates = new double[octets.length];
        int first = 0;
        for (int k = 0; k <= octets.length; k++) {
            double gained = k < octets.length ? octets[k] : Double.NaN;
            if (gained != 0) {
                int from = k - first <= Math.ceil(polls) ? first : k + 1 - (int) polls;
                Arrays.fill(rates, from, Math.min(k + 1, rates.length), gained / (polls * interval));
                first = k + 1;
            }
        }
        return rates;
    }
}
