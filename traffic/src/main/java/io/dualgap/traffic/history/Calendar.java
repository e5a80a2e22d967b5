package io.dualgap.traffic.history;

import io.dualgap.methods.linalg.Vectors;
import java.io.Serializable;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.List;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * The times that history tells apart: the periods of a day, on working days and at weekends or on each day of the week.
 * A period on a kind of day is a cell. A day begins when the network is quietest, so no time zone is needed.
 *
 * @param dayStart seconds after midnight, UTC
 * @param kinds of day: 1, 2 or 7
 */
public record Calendar(double dayStart, int periods, int kinds) implements Serializable {
    /** All times are alike. */
    public static final Calendar NONE = new Calendar(0, 1, 1);

    static final int COARSE_PERIODS = 12;

    private static final double HOUR = 3600;
    private static final double DAY = 24 * HOUR;
    private static final int QUIET_HOURS = 6;

    /** Two days, less a night. */
    private static final double LEAST_DAYS = 1.7;

    /** This long after the quietest time, the date in UTC is the local one, in zones from about −10 to +13. */
    private static final double UNTIL_AFTERNOON = 10.5 * HOUR;

    /** The levels that may be kept, over all cells. */
    private static final double MAX_LEVELS = 3e7;

    /**
     * The finest that history can fill and memory can hold.
     *
     * @param seconds each matrix's instant, or none if history has no clock
     * @param totals each matrix's sum
     */
    public static Calendar of(double[] seconds, double[] totals, long pairs) {
        double days = seconds.length == 0 ? 0 : (seconds[seconds.length - 1] - seconds[0]) / DAY;
        if (days < LEAST_DAYS) {
            return NONE;
        }
        double[] byHour = new double[24];
        for (int slot = 0; slot < seconds.length; slot++) {
            byHour[(int) (seconds[slot] % DAY / HOUR)] += totals[slot];
        }
        int quietest = Vectors.argMin(Vectors.of(
                24,
                first -> IntStream.range(first, first + QUIET_HOURS)
                        .mapToDouble(hour -> byHour[hour % 24])
                        .sum()));
        double start = (quietest + QUIET_HOURS / 2) % 24 * HOUR;
        return Stream.of(
                        new Calendar(start, 48, 7),
                        new Calendar(start, 48, 2),
                        new Calendar(start, 24, 2),
                        new Calendar(start, COARSE_PERIODS, 2))
                .filter(calendar ->
                        (calendar.kinds < 7 || days > 13) && (double) calendar.cells() * (double) pairs <= MAX_LEVELS)
                .findFirst()
                .orElse(new Calendar(start, COARSE_PERIODS, 1));
    }

    public int cells() {
        return periods * kinds;
    }

    long dayOf(double instant) {
        return (long) Math.floor((instant - dayStart) / DAY);
    }

    int cellOf(double instant) {
        long day = dayOf(instant);
        int period = (int) ((instant - dayStart - (double) day * DAY) / DAY * periods);
        int weekday = LocalDate.ofEpochDay(day + (long) ((dayStart + UNTIL_AFTERNOON) / DAY))
                        .getDayOfWeek()
                        .getValue()
                - 1;
        return period + periods * (kinds == 7 ? weekday : kinds == 2 && weekday >= 5 ? 1 : 0);
    }

    /** Ways to group the cells, from those that most networks show to those that few do. */
    List<IntUnaryOperator> groupings() {
        IntUnaryOperator coarse = cell -> cell % periods * COARSE_PERIODS / periods;
        List<IntUnaryOperator> groupings = new ArrayList<>(List.of(coarse));
        if (periods > COARSE_PERIODS) {
            groupings.add(cell -> cell % periods);
        }
        if (kinds > 1) {
            groupings.add(
                    cell -> coarse.applyAsInt(cell) + (cell / periods >= (kinds == 7 ? 5 : 1) ? COARSE_PERIODS : 0));
        }
        if (kinds == 7) {
            groupings.add(cell -> coarse.applyAsInt(cell) + cell / periods * COARSE_PERIODS);
        }
        return groupings;
    }
}
