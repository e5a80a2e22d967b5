package io.dualgap.telemetry;

import com.esotericsoftware.kryo.DefaultSerializer;
import com.esotericsoftware.kryo.serializers.JavaSerializer;
import io.dualgap.InputException;
import io.dualgap.formats.cells.CellTable;
import io.dualgap.formats.cells.Cells;
import io.dualgap.formats.table.Cursor;
import io.dualgap.formats.time.Timeline;
import io.dualgap.methods.linalg.Statistics;
import io.dualgap.methods.shard.Ranges;
import io.dualgap.partitioning.Tasks;
import io.dualgap.text.ClockChange;
import io.dualgap.text.Quoted;
import io.dualgap.text.RateUnit;
import io.dualgap.traffic.counters.Increments;
import io.dualgap.traffic.counters.Polls;
import io.dualgap.traffic.graph.SlotLoads;
import java.io.Serializable;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.BiFunction;
import java.util.function.DoubleFunction;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.apache.spark.api.java.JavaRDD;
import scala.Tuple2;

/** Cumulative octet counters, as mean rates in bit/s over slots that all of them share. */
public final class CounterSource implements ReadingSource {
    /** A group of cells is this many rows at one time. A count takes two cells, as one would round it. */
    private static final int ROWS_IN_GROUP = 64;

    private static final Pattern WHOLE = Pattern.compile("\\d{1,19}|1[0-8]\\d{18}");

    /** A count that was stored in a signed column. Small negative numbers are a poller's marks for no answer. */
    private static final Pattern SIGNED = Pattern.compile("-[1-9]\\d{6,18}");

    /** Spreadsheets and printf keep six digits of a long number. */
    private static final Pattern ROUNDED = Pattern.compile("\\d[.,]\\d{4,6}[eE]\\+(09|1\\d)");

    /** Rates fall about every second time, and no counter is reset nearly as often. */
    private static final double MAX_SHARE_OF_RESETS = 0.3;

    private static final int FEW_RESETS = 5;

    private final Gauges gauges;
    private final JavaRDD<Counter> counters;
    private final List<Habits> habits;
    private final PollGrid grid;

    /** The polls of one of the {@link Gauges}. */
    public record Counter(int row, Polls polls) {}

    /** What the driver keeps of a counter. */
    @DefaultSerializer(JavaSerializer.class)
    private record Habits(
            int row,
            int polls,
            double interval,
            int resets,
            int lostPolls,
            boolean doubtfulStart,
            boolean stale,
            boolean pulsing,
            boolean turnsOver,
            boolean tooNarrow,
            int[] votes)
            implements Serializable {
        static Habits of(Counter counter, Gauges gauges, List<ClockChange> changes) {
            Polls polls = counter.polls;
            Increments increments = polls.increments();
            return new Habits(
                    counter.row,
                    polls.count(),
                    increments.usualInterval(),
                    increments.resets(),
                    increments.lostPolls(),
                    increments.hasDoubtfulStart(),
                    polls.isStale(),
                    polls.isPulsing(),
                    polls.turnsOver(),
                    polls.isTooNarrow(gauges.capacity(counter.row)),
                    changes.stream().mapToInt(polls::voteOn).toArray());
        }
    }

    /** Chooses the slots, given the polls' times, the most polls of any counter, and their usual interval. */
    @FunctionalInterface
    interface Slotting {
        PollGrid grid(Timeline polls, int mostPolls, double interval);
    }

    private CounterSource(
            String name,
            JavaRDD<Counter> counters,
            Gauges gauges,
            List<ClockChange> changes,
            BiFunction<Integer, Double, PollGrid> slotting) {
        this.gauges = gauges;
        this.counters = counters;
        this.habits = InputException.unwrapping(
                () -> Tasks.overEach(counters, counter -> Habits.of(counter, gauges, changes)));
        requireSteadyClock(changes);
        InputException.require(!habits.isEmpty(), name + ": no counter was read twice");
        requireRising(name);
        this.grid = slotting.apply(
                habits.stream().mapToInt(Habits::polls).max().orElseThrow(),
                Statistics.median(habits.stream().mapToDouble(Habits::interval).toArray()));
    }

    /** Counters that have two polls or more. {@code slotting} is given their usual interval. */
    public static CounterSource of(
            String name, JavaRDD<Counter> counters, Gauges gauges, DoubleFunction<PollGrid> slotting) {
        return new CounterSource(name, counters, gauges, List.of(), (most, interval) -> slotting.apply(interval));
    }

    static CounterSource of(CellTable cells, Gauges gauges, Slotting slotting) {
        String name = cells.name();
        Timeline times = cells.timeline();
        times.requireCertain();
        if (times.seconds().length < 2) {
            throw new InputException(name + ": counters need a time column with two or more times, each a"
                    + " date and time or a number of seconds; it has " + times.describe());
        }
        InputException.require(
                !times.looksLikeDayNumbers(),
                name + ": its times look like a spreadsheet's day numbers; format them as dates and save it again");
        InputException.require(
                !times.looksLikeHours(),
                name + ": its times may be seconds, or dates with their hours; write them as 2024-03-13 23:00");
        return new CounterSource(
                name,
                counters(cells, gauges),
                gauges,
                times.clockChanges(),
                (most, interval) -> slotting.grid(times, most, interval));
    }

    /** Rates depend on the time between polls, so a change of the clocks that most counters show cannot pass. */
    private void requireSteadyClock(List<ClockChange> changes) {
        for (int k = 0; k < changes.size(); k++) {
            int change = k;
            int votes = habits.stream().mapToInt(each -> each.votes[change]).sum();
            InputException.require(votes <= 0, changes.get(k).message());
        }
    }

    private void requireRising(String name) {
        long resets = habits.stream().mapToLong(Habits::resets).sum();
        long intervals = habits.stream().mapToLong(each -> each.polls - 1).sum();
        InputException.require(
                resets <= Math.max(FEW_RESETS, MAX_SHARE_OF_RESETS * intervals),
                name + ": the counts fall in " + resets + " of " + intervals
                        + " intervals, so they are no cumulative counters; give rates as --loads");
    }

    /** A negative count as the unsigned one with the same 32 or 64 bits. */
    private static String unsigned(String text) {
        if (!text.startsWith("-") || !SIGNED.matcher(text).matches()) {
            return text;
        }
        BigInteger count = new BigInteger(text);
        int bits = count.bitLength() < Integer.SIZE ? Integer.SIZE : Long.SIZE;
        return count.add(BigInteger.ONE.shiftLeft(bits)).toString();
    }

    static void read(Cursor cursor, int column, int row, CellTable.Sink sink) {
        String text = unsigned(cursor.text(column));
        if (ROUNDED.matcher(text).matches()) {
            cursor.note("some counts have an exponent and few digits, as a spreadsheet saves them; rounding spoils"
                    + " their rates, so export them in full");
        }
        double rounded = WHOLE.matcher(text).matches() ? 0 : cursor.numberOrNaN(column);
        if (rounded > (cursor.value(column) instanceof Float ? 0x1p24 : 0x1p53)
                && !ROUNDED.matcher(text).matches()) {
            cursor.note("some counts are floating-point numbers too long to be exact;"
                    + " rounding spoils low rates, so keep them as integers");
        }
        if (rounded >= 0) {
            BigInteger count = WHOLE.matcher(text).matches()
                    ? new BigInteger(text)
                    : BigDecimal.valueOf(rounded).toBigInteger();
            if (count.bitLength() > Long.SIZE) {
                throw cursor.error("the count " + Quoted.text(text) + " has more than 64 bits");
            }
            sink.add(row / ROWS_IN_GROUP, 2L * row, (double) (count.longValue() >>> Integer.SIZE));
            sink.add(row / ROWS_IN_GROUP, 2L * row + 1, (double) Integer.toUnsignedLong(count.intValue()));
        }
    }

    private static JavaRDD<Counter> counters(CellTable cells, Gauges gauges) {
        double[] seconds = cells.timeline().seconds();
        int groups = 1 + gauges.count() / ROWS_IN_GROUP;
        int partitions = Math.min(groups, 1 + (int) ((double) groups * seconds.length / 20_000));
        return cells.overTime(
                        partitions,
                        group -> group % partitions,
                        (group, index) -> "the counter of " + gauges.describe((int) (index / 2)))
                .flatMap(history -> countersIn(history, seconds).iterator());
    }

    private static List<Counter> countersIn(List<CellTable.Group> history, double[] seconds) {
        record Read(DoubleStream.Builder times, LongStream.Builder counts) {
            Polls polls() {
                return new Polls(times.build().toArray(), counts.build().toArray());
            }
        }
        Map<Integer, Read> byRow = new TreeMap<>();
        for (CellTable.Group poll : history) {
            Cells halves = poll.cells();
            for (int k = 0; k < halves.size(); k += 2) {
                int row = (int) (halves.index(k) / 2);
                Read read =
                        byRow.computeIfAbsent(row, unused -> new Read(DoubleStream.builder(), LongStream.builder()));
                read.times.add(seconds[poll.slot()]);
                read.counts.add(((long) halves.value(k) << Integer.SIZE) | (long) halves.value(k + 1));
            }
        }
        return byRow.entrySet().stream()
                .map(row -> new Counter(row.getKey(), row.getValue().polls()))
                .filter(counter -> counter.polls.count() > 1)
                .toList();
    }

    PollGrid grid() {
        return grid;
    }

    @Override
    public Timeline timeline() {
        return grid.timeline();
    }

    /** Every table of counters has the series' own slots. */
    @Override
    public JavaRDD<SlotLoads> readings(int[] slots, Ranges runs) {
        double[] boundaries = grid.boundaries();
        return ReadingSource.bySlot(
                counters.mapToPair(counter -> new Tuple2<>(counter.row, counter.polls.bitsPerSecond(boundaries))),
                runs,
                gauges.count());
    }

    @Override
    public Optional<RateUnit> unit() {
        return Optional.of(RateUnit.BITS);
    }

    @Override
    public List<String> warnings() {
        long resets = habits.stream().mapToLong(Habits::resets).sum();
        long lost = habits.stream().mapToLong(Habits::lostPolls).sum();
        return Stream.of(
                        named(each -> each.resets > 0)
                                .map(names ->
                                        resets + " counter resets, on " + names + ", leave their intervals unread"),
                        named(each -> each.lostPolls > 0)
                                .map(names -> lost + " counts of 0 or out of line, on " + names
                                        + ", are taken for lost polls;"
                                        + " where the counter ran on, their intervals get its mean rate"),
                        named(Habits::doubtfulStart)
                                .map(names -> "the counter of " + names + " is taken to start from 0;"
                                        + " if that 0 is a lost poll, its first rate is wrong, so leave it empty"),
                        named(Habits::stale)
                                .map(names -> "the counter of " + names
                                        + " stands still and catches up, as when a device refreshes it"
                                        + " more slowly than it is polled; its octets are spread over each refresh"),
                        named(Habits::pulsing)
                                .map(names -> "the counter of " + names
                                        + " moves only at long, steady intervals, which is read as bursts;"
                                        + " if the device refreshes it that slowly, keep one poll in each period"),
                        named(Habits::tooNarrow).map(CounterSource::tooNarrow))
                .flatMap(Optional::stream)
                .toList();
    }

    public static String tooNarrow(String names) {
        return "the 32-bit counter of " + names
                + " can wrap twice between polls, and its rates are then too low; poll faster, or use 64-bit counters";
    }

    @Override
    public IntStream wrapping() {
        return habits.stream()
                .filter(each -> each.turnsOver && !each.tooNarrow)
                .mapToInt(Habits::row)
                .sorted();
    }

    /** The first few counters that have a trait, if any has. */
    private Optional<String> named(Predicate<Habits> trait) {
        int[] rows =
                habits.stream().filter(trait).mapToInt(Habits::row).sorted().toArray();
        return rows.length == 0 ? Optional.empty() : Optional.of(gauges.describe(rows));
    }
}
