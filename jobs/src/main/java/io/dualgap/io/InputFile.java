package io.dualgap.io;

import io.dualgap.InputException;
import io.dualgap.partitioning.Shared;
import java.io.BufferedInputStream;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.io.Reader;
import java.io.Serializable;
import java.net.URI;
import java.nio.CharBuffer;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Objects;
import org.apache.commons.io.input.ReaderInputStream;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.LocalFileSystem;
import org.apache.hadoop.fs.Path;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.util.SerializableConfiguration;

/**
 * One input file on any Hadoop file system.
 *
 * @param name the file as messages call it
 * @param uri the file as executors find it
 */
public record InputFile(String name, URI uri, long length) implements Serializable {
    static final int BUFFER = 1 << 16;

    /** The files that a file, folder or glob stands for, in order of name. A folder's hidden files are left out. */
    public static List<InputFile> matching(String pattern, Configuration hadoop) {
        try {
            Path path = new Path(pattern);
            FileSystem fs = fileSystem(path, hadoop);
            FileStatus[] matches = fs.exists(path) ? new FileStatus[] {fs.getFileStatus(path)} : fs.globStatus(path);
            InputException.require(matches != null && matches.length > 0, pattern + ": no such file");
            List<FileStatus> files = new ArrayList<>();
            for (FileStatus match : Objects.requireNonNull(matches)) {
                collect(fs, match, files);
            }
            InputException.require(!files.isEmpty(), pattern + ": the folder holds no files");
            // Spark leaves empty files for empty partitions.
            if (files.stream().anyMatch(file -> file.getLen() > 0)) {
                files.removeIf(file -> file.getLen() == 0);
            }
            Collections.sort(files);
            Path asGiven = fs.makeQualified(path);
            return files.stream()
                    .map(file -> new InputFile(
                            file.getPath().equals(asGiven) ? pattern : display(file.getPath()),
                            file.getPath().toUri(),
                            file.getLen()))
                    .toList();
        } catch (IOException | IllegalArgumentException e) {
            throw new InputException(pattern + ": cannot be read: " + e.getMessage());
        }
    }

    private static void collect(FileSystem fs, FileStatus status, List<FileStatus> files) throws IOException {
        if (!status.isDirectory()) {
            files.add(status);
            return;
        }
        for (FileStatus child : fs.listStatus(status.getPath())) {
            String name = child.getPath().getName();
            if (!name.startsWith(".") && !name.startsWith("_")) {
                collect(fs, child, files);
            }
        }
    }

    private static String display(Path path) {
        return "file".equals(path.toUri().getScheme()) ? path.toUri().getPath() : path.toString();
    }

    /** The path's file system. The local one is used raw, so that it neither writes nor demands .crc files. */
    public static FileSystem fileSystem(Path path, Configuration hadoop) throws IOException {
        FileSystem fs = path.getFileSystem(hadoop);
        return fs instanceof LocalFileSystem local ? local.getRawFileSystem() : fs;
    }

    /** The Hadoop settings, for tasks that open files. */
    public static Shared<SerializableConfiguration> share(JavaSparkContext spark) {
        return Shared.of(spark, new SerializableConfiguration(spark.hadoopConfiguration()));
    }

    /** Whether the file can be read from any byte: it is neither compressed nor UTF-16. */
    boolean isPlain(Configuration hadoop) {
        try (InputStream raw =
                new BufferedInputStream(fileSystem(path(), hadoop).open(path()))) {
            return Unpacking.codec(raw).isEmpty() && !TextDecoder.isWide(raw);
        } catch (IOException e) {
            throw unreadable(e);
        }
    }

    /** Opens the file decompressed, and with UTF-16 turned into UTF-8. */
    InputStream narrowBytes(Configuration hadoop) throws IOException {
        InputStream bytes = bytes(hadoop);
        return TextDecoder.isWide(bytes)
                ? ReaderInputStream.builder()
                        .setReader(TextDecoder.of(bytes, this))
                        .setCharset(StandardCharsets.UTF_8)
                        .get()
                : bytes;
    }

    public Path path() {
        return new Path(uri);
    }

    private InputStream bytes(Configuration hadoop) throws IOException {
        return Unpacking.ifPacked(
                new BufferedInputStream(fileSystem(path(), hadoop).open(path()), BUFFER));
    }

    /** Opens the file as text with {@code \n} line ends, whatever its encoding and line ends are. */
    public Reader text(Configuration hadoop) throws IOException {
        return TextDecoder.of(bytes(hadoop), this);
    }

    /** The first characters of the text, by which its kind is told. */
    public String head(Configuration hadoop, int characters) {
        try (Reader reader = text(hadoop)) {
            CharBuffer head = CharBuffer.allocate(characters);
            int read = 0;
            while (head.hasRemaining() && read >= 0) {
                read = reader.read(head);
            }
            return head.flip().toString();
        } catch (IOException e) {
            throw unreadable(e);
        }
    }

    public InputException unreadable(Exception cause) {
        String why = cause instanceof EOFException ? "it is cut short" : cause.getMessage();
        return new InputException(name + ": cannot be read: " + why);
    }

    public InputException error(long line, String cause) {
        return new InputException(name + ", line " + line + ": " + cause);
    }
}
