package io.dualgap.formats.monitoring;

import java.util.List;
import java.util.Optional;

/**
 * The rows of an {@link Export}. Each is a stamp in epoch seconds, and each series' mean over the interval up to it.
 */
interface ExportRows {
    /** The stamp comes first among the cells. */
    record Row(long line, List<String> cells) {}

    List<String> series();

    Optional<Row> next();

    /** The unit of every series, where the tool fixes it. */
    default String unit() {
        return "";
    }

    /** What the user should know of how the file is read. */
    default List<String> notes() {
        return List.of();
    }

    void close();
}
