package io.dualgap.io;

import java.util.regex.Pattern;

/** Reads the time of each of a cursor's rows, from one column or from a date beside a time of day. */
final class RowTimes {
    private static final Column STATISTIC =
            Column.of("average", "avg", "mean", "median", "min", "minimum", "max", "maximum", "peak");
    private static final Pattern TIME_OF_DAY = Pattern.compile("\\d\\d?:\\d\\d.*");

    private final Cursor cursor;
    private final int timeColumn;
    private final int dateColumn;
    private String time = CellTable.NO_TIME;

    RowTimes(Cursor cursor) {
        this.cursor = cursor;
        this.timeColumn = cursor.find(Column.TIME);
        int date = cursor.find(Column.DATE);
        this.dateColumn = date == timeColumn ? Header.ABSENT : date;
    }

    boolean isTimed() {
        return timeColumn != Header.ABSENT;
    }

    /** Moves the cursor to its next row that is no summary of those above. */
    boolean next() {
        while (cursor.next()) {
            String given = isTimed() ? given() : CellTable.NO_TIME;
            if (given.equals(time) || !isSummary(given)) {
                time = given;
                return true;
            }
        }
        return false;
    }

    String time() {
        return time;
    }

    private String given() {
        String date = cursor.text(dateColumn);
        if (date.isEmpty()) {
            return cursor.id(timeColumn);
        }
        String clock = cursor.text(timeColumn);
        return clock.isEmpty() ? date : TIME_OF_DAY.matcher(clock).matches() ? date + " " + clock : clock;
    }

    /** Among labels, "Total" is one more label. Below dates, any other word would turn them all into labels. */
    private boolean isSummary(String given) {
        if (given.chars().anyMatch(Character::isDigit)) {
            return false;
        }
        double dayFirst = Instants.parse(time, true);
        double above = Double.isNaN(dayFirst) ? Instants.parse(time, false) : dayFirst;
        if (Column.TOTAL.matches(given) || STATISTIC.matches(given)) {
            return !Double.isNaN(above);
        }
        if (above >= Timeline.FIRST_CLOCK_TIME) {
            throw cursor.error(Quoted.text(given) + " is no date or time, unlike those above it");
        }
        return false;
    }
}
