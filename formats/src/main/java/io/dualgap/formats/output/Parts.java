package io.dualgap.formats.output;

import io.dualgap.partitioning.HadoopFiles;
import io.dualgap.partitioning.Shared;
import io.dualgap.partitioning.Tasks;
import java.io.Closeable;
import java.io.File;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.Serializable;
import java.net.URI;
import java.nio.channels.FileChannel;
import java.nio.file.StandardOpenOption;
import java.util.Iterator;
import java.util.List;
import java.util.Locale;
import org.apache.commons.io.IOUtils;
import org.apache.hadoop.fs.FSDataOutputStream;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.Path;
import org.apache.hadoop.fs.RawLocalFileSystem;
import org.apache.spark.TaskContext;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.util.SerializableConfiguration;

/**
 * The files that tasks write, one for each partition. Each attempt has its own, so a retried or speculated task cannot
 * spoil another's.
 */
final class Parts implements Closeable {
    private static final int COPY_BUFFER = 1 << 20;

    private final JavaSparkContext spark;
    private final FileSystem fs;
    private final Path scratch;
    private List<Path> written = List.of();

    /** Writes a partition's elements. */
    @FunctionalInterface
    interface Writer<O, T> extends Serializable {
        void write(O output, Iterator<T> elements) throws IOException;
    }

    Parts(JavaSparkContext spark, FileSystem fs, Path scratch) {
        this.spark = spark;
        this.fs = fs;
        this.scratch = scratch;
    }

    <T> void write(JavaRDD<T> elements, Writer<FSDataOutputStream, T> writer) {
        URI folder = scratch.toUri();
        try (Shared<SerializableConfiguration> hadoop = HadoopFiles.share(spark)) {
            written = Tasks.overPartitions(elements, part -> {
                        Path path = new Path(
                                new Path(folder), "attempt-" + TaskContext.get().taskAttemptId());
                        try (FSDataOutputStream output = HadoopFiles.fileSystem(
                                        path, hadoop.get().value())
                                .create(path)) {
                            writer.write(output, part);
                        }
                        return path.toUri();
                    })
                    .stream()
                    .map(Path::new)
                    .toList();
        }
    }

    /** {@code names} is a format for a part's number. */
    void moveTo(Path folder, String names) throws IOException {
        fs.mkdirs(folder);
        for (int part = 0; part < written.size(); part++) {
            HadoopFiles.rename(fs, written.get(part), new Path(folder, String.format(Locale.ROOT, names, part)));
        }
    }

    /** On a local disk the first part stays where it is, and the kernel appends the others. */
    void joinAs(Path file) throws IOException {
        if (written.size() == 1 || fs instanceof RawLocalFileSystem) {
            for (Path part : written.subList(1, written.size())) {
                append(new File(written.get(0).toUri()), new File(part.toUri()));
                fs.delete(part, false);
            }
            HadoopFiles.rename(fs, written.get(0), file);
            return;
        }
        try (OutputStream output = fs.create(file)) {
            for (Path part : written) {
                try (InputStream input = fs.open(part)) {
                    IOUtils.copy(input, output, COPY_BUFFER);
                }
                fs.delete(part, false);
            }
        }
    }

    private static void append(File target, File source) throws IOException {
        try (FileChannel from = FileChannel.open(source.toPath());
                FileChannel to = FileChannel.open(target.toPath(), StandardOpenOption.WRITE)) {
            to.position(to.size());
            for (long done = 0; done < from.size(); ) {
                done += from.transferTo(done, from.size() - done, to);
            }
        }
    }

    @Override
    public void close() throws IOException {
        fs.delete(scratch, true);
    }
}
