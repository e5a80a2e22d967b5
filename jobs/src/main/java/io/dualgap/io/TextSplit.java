package io.dualgap.io;

import java.io.IOException;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;
import java.util.OptionalInt;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.FSDataInputStream;
import org.apache.spark.TaskContext;

/**
 * The lines of a file that begin within a range of its bytes. A compressed or UTF-16 file cannot be cut, so it is one
 * split.
 */
public record TextSplit(InputFile file, long start, long end) implements Serializable {
    private static final long MAX_BYTES = 128 << 20;
    private static final long BYTES_WORTH_A_TASK = 1 << 20;
    private static final long WHOLE = Long.MAX_VALUE;

    /** Cuts files into about {@code tasks} splits, or by default enough to use the cores and keep each one small. */
    public static List<TextSplit> of(List<InputFile> files, Configuration hadoop, OptionalInt tasks, int cores) {
        long total = files.stream().mapToLong(InputFile::length).sum();
        long wanted = tasks.orElse((int) Math.max(1, Math.min(cores, total / BYTES_WORTH_A_TASK)));
        wanted *= tasks.isPresent() ? 1 : (total / wanted + MAX_BYTES) / MAX_BYTES;
        List<TextSplit> splits = new ArrayList<>();
        for (InputFile file : files) {
            long pieces = Math.round((double) wanted * file.length() / Math.max(1, total));
            if (pieces <= 1 || !file.isPlain(hadoop)) {
                splits.add(new TextSplit(file, 0, WHOLE));
                continue;
            }
            for (long piece = 0; piece < pieces; piece++) {
                splits.add(new TextSplit(file, file.length() * piece / pieces, file.length() * (piece + 1) / pieces));
            }
        }
        return splits;
    }

    /** The bytes on disk. */
    public long length() {
        return Math.min(end, file.length()) - start;
    }

    /** Opens the split, to be closed when the current task ends. */
    public ByteLines openInTask(Configuration hadoop) {
        ByteLines lines = open(hadoop);
        TaskContext.get()
                .addTaskCompletionListener((org.apache.spark.util.TaskCompletionListener) task -> lines.close());
        return lines;
    }

    private ByteLines open(Configuration hadoop) {
        try {
            if (end == WHOLE) {
                return new ByteLines(this, file.narrowBytes(hadoop), end, hadoop);
            }
            FSDataInputStream input = InputFile.fileSystem(file.path(), hadoop).open(file.path());
            if (start == 0) {
                return new ByteLines(this, input, end, hadoop);
            }
            // The line that holds the byte before the range belongs to the split before.
            input.seek(start - 1);
            ByteLines lines = new ByteLines(this, input, end - start + 1, hadoop);
            lines.skipPartialLine();
            return lines;
        } catch (IOException e) {
            throw file.unreadable(e);
        }
    }

    /** Names one of the split's lines, counted from 1. It reads the file up to the split, so it is for errors only. */
    public String describe(long line, Configuration hadoop) {
        long before = 0;
        if (start > 0) {
            try (ByteLines lines = new TextSplit(file, 0, start).open(hadoop)) {
                while (lines.next()) {
                    before++;
                }
            }
        }
        return file.name() + ", line " + (before + line);
    }
}
