package io.dualgap.formats.time;

import io.dualgap.formats.table.Column;
import io.dualgap.formats.table.Cursor;
import io.dualgap.formats.table.Header;
import java.util.regex.Pattern;

/** Reads the time of a cursor's row, from one column or from a date beside a time of day. */
public final class RowTimes {
    private static final Pattern TIME_OF_DAY = Pattern.compile("\\d\\d?:\\d\\d.*|[012]\\d\\.?[0-5]\\d(\\.?[0-5]\\d)?");

    /** Frames and sheets hold a date as its midnight. */
    private static final Pattern MIDNIGHT = Pattern.compile("[T ]00:00(:00(\\.0++)?)?Z?$");

    private final Cursor cursor;
    private final int timeColumn;
    private final int dateColumn;

    public RowTimes(Cursor cursor) {
        this.cursor = cursor;
        this.timeColumn = cursor.find(Column.TIME);
        int date = cursor.find(Column.DATE);
        this.dateColumn = date == timeColumn ? Header.ABSENT : date;
    }

    static boolean isTimeOfDay(String text) {
        return TIME_OF_DAY.matcher(text).matches();
    }

    public boolean isTimed() {
        return timeColumn != Header.ABSENT;
    }

    /** Whether the column holds the time, or part of it. */
    public boolean reads(int column) {
        return column == timeColumn || column == dateColumn;
    }

    public String current() {
        if (!isTimed()) {
            return Timeline.NO_TIME;
        }
        String date = cursor.text(dateColumn);
        if (date.isEmpty()) {
            return cursor.id(timeColumn);
        }
        String time = cursor.text(timeColumn);
        return time.isEmpty()
                ? date
                : isTimeOfDay(time) ? MIDNIGHT.matcher(date).replaceFirst("") + " " + time : time;
    }
}
