package io.dualgap.formats.delimited;

import io.dualgap.InputException;
import io.dualgap.formats.file.InputFile;
import io.dualgap.formats.file.InputLimits;
import io.dualgap.formats.table.LineRange;
import io.dualgap.partitioning.HadoopFiles;
import io.dualgap.partitioning.Shared;
import io.dualgap.partitioning.SparkShards;
import io.dualgap.partitioning.Tasks;
import java.io.IOException;
import java.io.InputStream;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;
import org.apache.hadoop.conf.Configuration;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.util.SerializableConfiguration;

/**
 * Finds where a large text table may be cut. Tasks count its lines, far faster than they could parse them, and check
 * that every line is a row that can be read alone. If one is not, as where a quoted cell spans lines, the file stays
 * whole.
 */
final class RowBreaks {
    private static final long LEAST_BYTES = 8 << 20;
    private static final long MOST_BYTES = 128 << 20;
    private static final int USUAL_RANGES = 16;

    private final int delimiter;
    private int previous = '\n';
    private boolean quoted;
    private boolean alone = true;
    private long lines;
    private int lineLength;

    /** What a task finds of the lines that begin in its bytes. */
    private record Count(long offset, long lines, boolean alone) implements Serializable {}

    private RowBreaks(int delimiter) {
        this.delimiter = delimiter;
    }

    static boolean isWorthCutting(InputFile file) {
        return file.length() >= 2 * LEAST_BYTES;
    }

    /** The ranges depend on the file alone, so that results do not depend on the cluster. */
    static List<LineRange> of(JavaSparkContext spark, InputFile file, Dialect dialect) {
        int count = (int) (file.length() / Math.max(LEAST_BYTES, Math.min(MOST_BYTES, file.length() / USUAL_RANGES)));
        int delimiter = dialect.delimiter().character();
        List<Count> counts;
        try (Shared<SerializableConfiguration> hadoop = HadoopFiles.share(spark)) {
            counts = InputException.unwrapping(() -> Tasks.overEach(
                    SparkShards.indices(spark, count),
                    k -> new RowBreaks(delimiter)
                            .count(
                                    file,
                                    hadoop.get().value(),
                                    file.length() * k / count,
                                    file.length() * (k + 1) / count)));
        }
        if (!counts.stream().allMatch(each -> each.alone && each.lines > dialect.headerLine())) {
            return List.of(LineRange.ALL);
        }
        List<LineRange> ranges = new ArrayList<>();
        long before = 0;
        for (Count each : counts) {
            ranges.add(new LineRange(
                    each.offset, before, ranges.size() == count - 1 ? Long.MAX_VALUE : before + each.lines));
            before += each.lines;
        }
        return ranges;
    }

    private Count count(InputFile file, Configuration hadoop, long start, long end) {
        long position = Math.max(0, start - 1);
        try (InputStream input = file.from(position).bytes(hadoop)) {
            // The line that holds the byte before the range belongs to the range before.
            for (int skipped = start == 0 ? '\n' : 0; skipped != '\n' && skipped >= 0 && position <= end; position++) {
                skipped = input.read();
            }
            long offset = position;
            byte[] bytes = new byte[InputFile.BUFFER];
            for (int filled = input.read(bytes); filled > 0 && alone; filled = input.read(bytes)) {
                for (int k = 0; k < filled; k++, position++) {
                    if (position >= end && previous == '\n') {
                        return new Count(offset, lines, alone);
                    }
                    take(bytes[k] & 0xFF, position);
                }
            }
            return new Count(offset, lines, alone && !quoted);
        } catch (IOException e) {
            throw file.unreadable(e);
        }
    }

    /**
     * Quotes must enclose whole cells, lines must end in a line feed, and none may be one of InfluxDB's annotations.
     */
    private void take(int next, long position) {
        boolean ends = next == '\n' || next == '\r';
        if (previous == '"' && !quoted) {
            alone &= ends || next == '"' || next == delimiter;
        } else if (previous == '\r') {
            alone &= next == '\n';
        } else if (previous == '#' && lineLength <= 2) {
            alone &= next == ' ';
        }
        if (next == '"') {
            // A byte-order mark may come before the first.
            alone &= quoted
                    || previous == '\n'
                    || previous == '"'
                    || previous == delimiter
                    || (position == 3 && previous == 0xBF);
            quoted = !quoted;
        } else if (next == '\n') {
            alone &= !quoted;
            lines++;
            lineLength = -1;
        }
        alone &= next != 0 && ++lineLength < InputLimits.LINE;
        previous = next;
    }
}
