package io.dualgap.text;

import java.io.Serializable;

/**
 * A stretch of a {@code Timeline} in which the clocks may have changed for daylight saving.
 *
 * @param shift how many more seconds then passed across it than the times say: negative in spring
 * @param runsBack whether the table's rows step back in time there
 * @param message what to tell the user if it proves true
 */
public record ClockChange(double from, double to, double shift, boolean runsBack, String message)
        implements Serializable {
    /** Whether an interval has any instant in the stretch. */
    public boolean touches(double start, double end) {
        return start < to && end >= from;
    }
}
