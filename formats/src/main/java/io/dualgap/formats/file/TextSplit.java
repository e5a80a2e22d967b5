package io.dualgap.formats.file;

import io.dualgap.ReadOptions;
import io.dualgap.partitioning.HadoopFiles;
import io.dualgap.partitioning.Shared;
import io.dualgap.partitioning.SparkShards;
import java.io.IOException;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Optional;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.FSDataInputStream;
import org.apache.spark.TaskContext;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.util.SerializableConfiguration;
import org.apache.spark.util.TaskCompletionListener;

/**
 * The lines of a file that begin within a range of its bytes. A compressed or UTF-16 file cannot be cut, so it is one
 * split.
 */
public record TextSplit(InputFile file, NumberStyle numbers, long start, long end) implements Serializable {
    private static final long MAX_BYTES = 128 << 20;
    private static final long BYTES_WORTH_A_TASK = 1 << 20;
    private static final long WHOLE = Long.MAX_VALUE;

    /** Cuts files into about {@code tasks} splits, or by default enough to use the cores and keep each one small. */
    public static List<TextSplit> of(
            JavaSparkContext spark, List<InputFile> files, ReadOptions options, Optional<Integer> tasks) {
        Configuration hadoop = spark.hadoopConfiguration();
        int cores = spark.defaultParallelism();
        long total = files.stream().mapToLong(InputFile::length).sum();
        long wanted = tasks.orElse((int) Math.max(1, Math.min(cores, total / BYTES_WORTH_A_TASK)));
        wanted *= tasks.isPresent() ? 1 : (total / wanted + MAX_BYTES) / MAX_BYTES;
        List<TextSplit> splits = new ArrayList<>();
        for (InputFile file : files) {
            NumberStyle numbers = NumberStyle.ofWords(file, hadoop, options);
            long pieces = Math.round((double) wanted * file.length() / Math.max(1, total));
            if (pieces <= 1 || !file.isPlain(hadoop)) {
                splits.add(new TextSplit(file, numbers, 0, WHOLE));
                continue;
            }
            for (long piece = 0; piece < pieces; piece++) {
                splits.add(new TextSplit(
                        file, numbers, file.length() * piece / pieces, file.length() * (piece + 1) / pieces));
            }
        }
        return splits;
    }

    /** The bytes on disk. */
    long length() {
        return Math.min(end, file.length()) - start;
    }

    /** Reads each split in a task of its own. Its lines stay open until the task ends. */
    public static <T> JavaRDD<T> readEach(JavaSparkContext spark, List<TextSplit> splits, Reading<T> reading) {
        Shared<SerializableConfiguration> hadoop = HadoopFiles.share(spark);
        return SparkShards.indices(spark, splits.size())
                .flatMap(index -> reading.read(
                        index, splits.get(index).openInTask(hadoop.get().value())));
    }

    /** What a task makes of the split with this index. */
    @FunctionalInterface
    public interface Reading<T> extends Serializable {
        Iterator<T> read(int index, ByteLines lines);
    }

    private ByteLines openInTask(Configuration hadoop) {
        ByteLines lines = open(hadoop);
        TaskContext.get().addTaskCompletionListener((TaskCompletionListener) task -> lines.close());
        return lines;
    }

    private ByteLines open(Configuration hadoop) {
        try {
            if (end == WHOLE) {
                return new ByteLines(this, file.narrowBytes(hadoop), end, hadoop);
            }
            FSDataInputStream input = file.stored(hadoop);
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
            try (ByteLines lines = new TextSplit(file, numbers, 0, start).open(hadoop)) {
                while (lines.next()) {
                    before++;
                }
            }
        }
        return file.name() + ", line " + (before + line);
    }
}
