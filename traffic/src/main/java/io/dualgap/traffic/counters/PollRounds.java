package io.dualgap.traffic.counters;

import io.dualgap.methods.linalg.Statistics;
import io.dualgap.methods.linalg.Vectors;
import java.io.Serializable;
import java.util.Arrays;
import java.util.Comparator;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Optional;
import java.util.function.DoubleFunction;
import java.util.function.Supplier;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Sorts the stamps of a poller that reaches each router at its own second into rounds. Either a round is a burst, with
 * a pause before the next; or polls are spread over the whole period, and each series keeps its own phase in it. A
 * grouping stands only if it hardly ever puts two readings of one series in a round.
 *
 * @param period between a series' polls, in seconds
 * @param starts where each round begins, rising
 * @param lags what to take from the stamps of each row of the routing matrix, before they are looked up there
 */
public record PollRounds(double period, double[] starts, double[] lags) implements Serializable {
    /** The period assumed where no series was polled twice. */
    private static final double USUAL_PERIOD = 300;

    /** Readings further apart than this are not a poller's. */
    private static final double MAX_PERIOD = 4000;

    /** As shares of the period: the longest burst that is plainly one, and the shortest pause after any. */
    private static final double TIGHT = 0.1;

    private static final double PAUSE = 1.0 / 3;

    /** Extra polls, as an operator asks for, as a share of the readings and of the stamps that rounds save. */
    private static final double EXTRA_OF_READINGS = 0.02;

    private static final double EXTRA_OF_SAVED = 0.1;

    /** One series' stamps, rising. */
    public record Stamps(int row, double[] seconds) {}

    /**
     * The rounds, if the stamps fall into any.
     *
     * @param instants all stamps, rising and distinct
     * @param sample some of the series
     * @param phases given a period, each row's mean stamp modulo that
     */
    public static Optional<PollRounds> find(
            double[] instants, List<Stamps> sample, int rows, DoubleFunction<double[]> phases) {
        double period = period(sample);
        if (period > MAX_PERIOD
                || (instants[instants.length - 1] - instants[0]) / period > 100.0 * instants.length + 1e6) {
            return Optional.empty();
        }
        // Times on whole minutes are slots that someone chose, unless they plainly come in bursts.
        Stream<Supplier<Optional<PollRounds>>> candidates =
                Arrays.stream(instants).allMatch(instant -> instant % 60 == 0)
                        ? Stream.of(() -> bursts(instants, period, 2 * TIGHT, rows))
                        : Stream.of(
                                () -> bursts(instants, period, TIGHT, rows),
                                () -> phased(instants, period, sample, phases.apply(period)),
                                () -> bursts(instants, period, 1, rows));
        return candidates
                .map(candidate -> candidate.get().filter(rounds -> rounds.separates(instants, sample)))
                .filter(Optional::isPresent)
                .findFirst()
                .orElse(Optional.empty());
    }

    public int roundOf(int row, double instant) {
        int found = Arrays.binarySearch(starts, instant - lags[row]);
        return found >= 0 ? found : Math.max(0, -found - 2);
    }

    /** The median interval, refined over whole series, so that neither jitter nor lost polls bend it. */
    private static double period(List<Stamps> sample) {
        double[] intervals = sample.stream()
                .flatMapToDouble(each -> gaps(each.seconds))
                .sorted()
                .toArray();
        if (intervals.length == 0) {
            return USUAL_PERIOD;
        }
        double median = intervals[(intervals.length - 1) / 2];
        double[] regular =
                Arrays.stream(intervals).filter(gap -> gap < 5.5 * median).toArray();
        return Arrays.stream(regular).sum()
                / Arrays.stream(regular).map(gap -> Math.rint(gap / median)).sum();
    }

    private static DoubleStream gaps(double[] seconds) {
        return IntStream.range(1, seconds.length).mapToDouble(k -> seconds[k] - seconds[k - 1]);
    }

    /** Cuts at every pause, if nearly all the bursts between are at most this share of the period long. */
    private static Optional<PollRounds> bursts(double[] instants, double period, double longest, int rows) {
        int[] firsts = IntStream.rangeClosed(0, instants.length)
                .filter(k -> k == 0 || k == instants.length || instants[k] - instants[k - 1] > PAUSE * period)
                .toArray();
        double[] lengths = IntStream.range(1, firsts.length)
                .mapToDouble(k -> instants[firsts[k] - 1] - instants[firsts[k - 1]])
                .toArray();
        double[] starts = Arrays.stream(firsts, 0, lengths.length)
                .mapToDouble(k -> instants[k])
                .toArray();
        boolean onePerPeriod =
                starts.length == 1 || Statistics.quantile(gaps(starts).toArray(), 0.1) > 0.6 * period;
        return onePerPeriod
                        && Statistics.quantile(lengths, 0.9) <= longest * period
                        && Statistics.quantile(lengths, 1) < period
                ? Optional.of(new PollRounds(period, starts, new double[rows]))
                : Optional.empty();
    }

    /**
     * Puts each series' stamps at the middle of their rounds, so that jitter of up to half a period does no harm. Of
     * the places where a round could begin, it takes that which leaves the fewest rounds, and then the widest pause.
     */
    private static Optional<PollRounds> phased(double[] instants, double period, List<Stamps> sample, double[] phases) {
        double[] strays = sample.stream()
                .flatMapToDouble(each -> Arrays.stream(each.seconds)
                        .map(instant -> Math.abs(Math.IEEEremainder(instant - phases[each.row], period))))
                .toArray();
        if (Statistics.quantile(strays, 0.95) > period / 4) {
            return Optional.empty();
        }
        double[] sorted = sample.stream()
                .mapToDouble(each -> modulo(phases[each.row], period))
                .sorted()
                .toArray();
        double[] pauses = gaps(DoubleStream.concat(Arrays.stream(sorted), DoubleStream.of(sorted[0] + period))
                        .toArray())
                .toArray();
        double cut = IntStream.range(0, sorted.length)
                .boxed()
                .min(Comparator.comparingDouble((Integer k) -> span(sample, phases, period, sorted[k] + pauses[k] / 2))
                        .thenComparingDouble(k -> -pauses[k]))
                .map(k -> sorted[k] + pauses[k] / 2)
                .orElseThrow();
        double first = instants[0] - modulo(instants[0] - cut, period) - period;
        double[] starts = DoubleStream.iterate(
                        first, start -> start <= instants[instants.length - 1] + period, start -> start + period)
                .toArray();
        return Optional.of(new PollRounds(period, starts, Vectors.map(phases, phase -> lag(phase, period, cut))));
    }

    private static double lag(double phase, double period, double cut) {
        return modulo(phase - cut, period) - period / 2;
    }

    /** How many rounds lie between the sample's first and last, if they begin at this phase. */
    private static double span(List<Stamps> sample, double[] phases, double period, double cut) {
        DoubleSummaryStatistics rounds = sample.stream()
                .flatMapToDouble(each -> DoubleStream.of(each.seconds[0], each.seconds[each.seconds.length - 1])
                        .map(instant -> Math.floor((instant - lag(phases[each.row], period, cut) - cut) / period)))
                .summaryStatistics();
        return rounds.getMax() - rounds.getMin();
    }

    private static double modulo(double value, double period) {
        return value - period * Math.floor(value / period);
    }

    private boolean separates(double[] instants, List<Stamps> sample) {
        long readings = sample.stream().mapToLong(each -> each.seconds.length).sum();
        long extra = readings
                - sample.stream()
                        .mapToLong(each -> Arrays.stream(each.seconds)
                                .mapToInt(instant -> roundOf(each.row, instant))
                                .distinct()
                                .count())
                        .sum();
        long saved = instants.length
                - sample.stream()
                        .flatMapToInt(
                                each -> Arrays.stream(each.seconds).mapToInt(instant -> roundOf(each.row, instant)))
                        .distinct()
                        .count();
        return saved > 0 && extra <= EXTRA_OF_READINGS * readings && extra <= EXTRA_OF_SAVED * saved;
    }
}
