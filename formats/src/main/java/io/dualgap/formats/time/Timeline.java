package io.dualgap.formats.time;

import io.dualgap.InputException;
import io.dualgap.text.ClockChange;
import io.dualgap.text.Ids;
import io.dualgap.text.Quoted;
import java.io.Serializable;
import java.time.Instant;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.RowFactory;
import org.jspecify.annotations.Nullable;

/**
 * The time slots of a series. A snapshot has one slot, and its tables have no time column.
 *
 * @param seconds each slot's instant, rising; or empty, if the times are just labels
 * @param doubts the errors to give if the instants are needed, as when the order of day and month is not known
 * @param warnings about the times that the table gave
 * @param clockChanges that may have fallen among the times, and that the instants do not allow for
 */
public record Timeline(
        Ids times, double[] seconds, List<String> doubts, List<String> warnings, List<ClockChange> clockChanges)
        implements Serializable {
    /** The time of every row in a table that has no time column. */
    static final String NO_TIME = "";

    private static final Pattern DATE_AND_HOUR =
            Pattern.compile("(19|20)\\d\\d(0[1-9]|1[0-2])(0[1-9]|[12]\\d|3[01])([01]\\d|2[0-3])");

    /** A smaller number, which as seconds would be before 1973, counts slots. */
    static final double FIRST_CLOCK_TIME = 1e8;

    public Timeline(Ids times, double[] seconds) {
        this(times, seconds, List.of(), List.of(), List.of());
    }

    public Timeline(Ids times) {
        this(times, new double[0]);
    }

    /** Other instants, spelled as numbers if these times are. */
    public Timeline spelling(double[] instants) {
        boolean numeric = times.name(0).matches("[\\d.]+");
        List<String> names = Arrays.stream(instants)
                .mapToLong(instant -> (long) instant)
                .mapToObj(second -> numeric
                        ? Long.toString(second)
                        : Instant.ofEpochSecond(second).toString())
                .toList();
        return new Timeline(Ids.of(names), instants);
    }

    /** Refuses times whose instants are in doubt. */
    public void requireCertain() {
        if (!doubts.isEmpty()) {
            throw new InputException(doubts.get(0));
        }
    }

    public Timeline with(List<String> moreWarnings, List<ClockChange> changes) {
        return new Timeline(
                times,
                seconds,
                doubts,
                Stream.concat(warnings.stream(), moreWarnings.stream()).toList(),
                changes);
    }

    /** Whether the time of day is known. */
    public boolean hasClock() {
        return seconds.length > 0 && seconds[0] >= FIRST_CLOCK_TIME;
    }

    /** Each slot's instant, or none if the time of day is not known. */
    public double[] clock() {
        return hasClock() ? seconds : new double[0];
    }

    /** Whether the times, as a spreadsheet counts days, are from 1982 to 2119, and as seconds are under one apart. */
    public boolean looksLikeDayNumbers() {
        return seconds.length > 1
                && seconds[0] > 30_000
                && seconds[0] < 80_000
                && seconds[seconds.length - 1] - seconds[0] < seconds.length - 1;
    }

    /** Whether every time is a date and an hour run together, such as 2024031323, which passes for seconds. */
    public boolean looksLikeHours() {
        return times.names().stream()
                .allMatch(time -> DATE_AND_HOUR.matcher(time).matches());
    }

    public static Timeline snapshot() {
        return new Timeline(Ids.of(List.of(NO_TIME)));
    }

    public int slots() {
        return times.size();
    }

    public boolean isTimed() {
        return times.find(NO_TIME) == Ids.ABSENT;
    }

    /** Each slot's own number. */
    public int[] identity() {
        return IntStream.range(0, slots()).toArray();
    }

    /**
     * The slot here of each of another table's times, by instant or else by text, or {@link Ids#ABSENT}. A table
     * without times matches a table with just one.
     */
    public int[] slotsOf(Timeline other) {
        if (slots() == 1 && other.slots() == 1 && isTimed() != other.isTimed()) {
            return new int[] {0};
        }
        int[] slots = other.times.names().stream().mapToInt(times::find).toArray();
        boolean sameSpelling = Arrays.stream(slots).anyMatch(slot -> slot != Ids.ABSENT);
        if (seconds.length > 0
                && other.seconds.length > 0
                && (!sameSpelling || (doubts.isEmpty() && other.doubts.isEmpty()))) {
            requireCertain();
            other.requireCertain();
            Arrays.setAll(slots, k -> Math.max(Ids.ABSENT, Arrays.binarySearch(seconds, other.seconds[k])));
        }
        return slots;
    }

    /** As {@link #slotsOf}, but refuses a table that shares no time with this one. */
    public int[] requireOverlap(Timeline other, String otherName) {
        int[] slots = slotsOf(other);
        if (Arrays.stream(slots).allMatch(slot -> slot == Ids.ABSENT)) {
            throw new InputException(otherName + ": no time matches the loads: it has " + other.describe()
                    + ", and they have " + describe());
        }
        return slots;
    }

    /** What to add to the error for a cell that is given twice, for those of {@code slots} that may come twice. */
    public Map<Integer, String> hintsOnRepeats(int[] slots) {
        Map<Integer, String> hints = new HashMap<>();
        for (ClockChange change : clockChanges) {
            IntStream.range(0, seconds.length)
                    .filter(slot -> change.shift() > 0 && change.touches(seconds[slot], seconds[slot]))
                    .forEach(slot -> hints.put(slots[slot], ". If daylight saving repeats that hour, give its --zone"));
        }
        return hints;
    }

    /** The times for a message, with the first one that keeps them from being instants. */
    public String describe() {
        if (slots() == 0 || !isTimed()) {
            return slots() == 0 ? "no rows" : "no time column";
        }
        return Quoted.list(times.names())
                + times.names().stream()
                        .filter(time -> !Instants.isInstant(time))
                        .findFirst()
                        .map(label -> " (" + Quoted.text(label) + " is not read as a date)")
                        .orElse("");
    }

    /** " at 'time'" for a message, or nothing in a snapshot. */
    public String at(int slot) {
        return isTimed() ? " at " + Quoted.text(times.name(slot)) : "";
    }

    /** A row that starts with the time, if there is one. */
    public Row row(int slot, @Nullable Object... cells) {
        if (!isTimed()) {
            return RowFactory.create(cells);
        }
        Object[] timed = new Object[cells.length + 1];
        timed[0] = times.name(slot);
        System.arraycopy(cells, 0, timed, 1, cells.length);
        return RowFactory.create(timed);
    }
}
