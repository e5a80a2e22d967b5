package io.dualgap.formats.table;

import io.dualgap.ReadOptions;
import io.dualgap.formats.file.InputFile;
import io.dualgap.formats.file.RowPlaces;
import org.apache.hadoop.conf.Configuration;

/** One part of a {@link FileTable}, as the task or the driver that opens it sees it. */
public record FilePart(
        InputFile file, Configuration hadoop, ReadOptions options, RowPlaces places, int index, LineRange lines) {
    public FilePart(InputFile file, Configuration hadoop, ReadOptions options, RowPlaces places, int index) {
        this(file, hadoop, options, places, index, LineRange.ALL);
    }
}
