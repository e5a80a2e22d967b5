package io.dualgap.formats.monitoring;

import io.dualgap.formats.file.InputFile;
import io.dualgap.formats.file.InputLimits;
import io.dualgap.formats.file.Whitespace;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.apache.spark.sql.Row;

/**
 * What {@code rrdtool xport} prints. Without {@code --showtime}, only what comes before the rows gives their stamps.
 */
abstract class Xport implements ExportRows {

    final InputFile file;
    private final List<String> legend = new ArrayList<>();
    private final Map<String, Long> figures = new HashMap<>();
    private long rows;

    Xport(InputFile file) {
        this.file = file;
    }

    /** Keeps the start and the step, and ignores the rest. */
    void set(String key, String value) {
        if ((key.equals("start") || key.equals("step")) && value.matches("[1-9]\\d{0,10}(\\.0)?")) {
            figures.put(key, (long) Double.parseDouble(value));
        }
    }

    void addLegend(long line, String entry) {
        checkWidth(line, legend);
        legend.add(Whitespace.trim(entry));
    }

    void checkWidth(long line, List<String> cells) {
        if (cells.size() >= InputLimits.COLUMNS) {
            throw file.error(line, "over " + InputLimits.COLUMNS + " columns");
        }
    }

    @Override
    public List<String> series() {
        return legend;
    }

    /** The next row, given cells that begin with its stamp. */
    Row stamped(long line, List<String> cells) {
        rows++;
        return new Row(line, cells);
    }

    /** The next row, given only its values. */
    Row unstamped(long line, List<String> values) {
        Long start = figures.get("start");
        Long step = figures.get("step");
        if (start == null || step == null) {
            throw file.error(line, "the row has no stamp, and no start and step come before it");
        }
        values.add(0, Long.toString(start + rows * step));
        return stamped(line, values);
    }
}
