package io.dualgap.formats.file;

import io.dualgap.InputException;
import io.dualgap.partitioning.DriverDisk;
import io.dualgap.partitioning.HadoopFiles;
import java.io.BufferedInputStream;
import java.io.EOFException;
import java.io.File;
import java.io.IOException;
import java.io.InputStream;
import java.io.Reader;
import java.io.Serializable;
import java.net.URI;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import org.apache.commons.io.IOUtils;
import org.apache.commons.io.input.ReaderInputStream;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.FSDataInputStream;
import org.apache.hadoop.fs.Path;
import org.apache.spark.api.java.JavaSparkContext;
import org.jspecify.annotations.Nullable;

/**
 * One input file on any Hadoop file system.
 *
 * @param name the file as messages call it
 * @param uri where it lies
 * @param sentAs the name under which Spark sends it, if executors cannot read it there
 * @param folders those between the folder or glob that the user gave and the file
 */
public record InputFile(
        String name, URI uri, @Nullable String sentAs, long length, List<String> folders, Content content)
        implements Serializable {
    public static final int BUFFER = 1 << 16;

    /** What is read of a file: all of it, or one sheet. */
    @FunctionalInterface
    interface Content extends Serializable {
        Content AS_STORED = (stored, file) -> stored;

        /** Both streams support marks. */
        InputStream open(InputStream stored, InputFile file) throws IOException;
    }

    /** An enum is still itself after serialization. */
    private enum Frame implements Content {
        SAVED;

        @Override
        public InputStream open(InputStream stored, InputFile file) {
            return stored;
        }
    }

    /** One sheet of a workbook, or one matrix of an OMX file. */
    public interface Sheet extends Content {
        String name();
    }

    /** Looks at the start or end of each file, several at a time. The first file that fails is the one reported. */
    public static <T> List<T> inspect(List<InputFile> files, Function<InputFile, T> look) {
        try {
            return files.parallelStream().map(look).toList();
        } catch (InputException anyOfThem) {
            return files.stream().map(look).toList();
        }
    }

    /** The one file of a path, whose kind cannot come in parts. */
    public static InputFile only(List<InputFile> files, String path, String kind) {
        InputException.require(
                files.size() == 1, path + ": " + kind + " is read alone, but there are " + files.size() + " files");
        return files.get(0);
    }

    public InputFile called(String other) {
        return new InputFile(other, uri, sentAs, length, folders, content);
    }

    public InputFile sheet(Sheet sheet) {
        return new InputFile(name + "#" + sheet.name(), uri, sentAs, length, folders, sheet);
    }

    /** As CSV that a program wrote from a data frame: a line of headings, and then nothing but data. */
    public InputFile asFrame() {
        return new InputFile(name, uri, sentAs, length, folders, Frame.SAVED);
    }

    public boolean isFrame() {
        return content == Frame.SAVED;
    }

    /** The rest of a file that {@link #isPlain}. */
    public InputFile from(long offset) {
        return offset == 0
                ? this
                : new InputFile(name, uri, sentAs, length, folders, (stored, file) -> {
                    stored.skipNBytes(offset);
                    return stored;
                });
    }

    public Optional<Sheet> sheet() {
        return content instanceof Sheet sheet ? Optional.of(sheet) : Optional.empty();
    }

    public boolean isSheet() {
        return content instanceof Sheet;
    }

    /** Whether the file can be read from any byte: it is neither compressed nor UTF-16. */
    public boolean isPlain(Configuration hadoop) {
        try (InputStream raw = new BufferedInputStream(stored(hadoop))) {
            return Decompression.codec(raw).isEmpty() && !TextDecoder.isWide(TextDecoder.peek(raw));
        } catch (IOException e) {
            throw unreadable(e);
        }
    }

    /** Opens the file decompressed, and with UTF-16 turned into UTF-8. */
    InputStream narrowBytes(Configuration hadoop) throws IOException {
        InputStream bytes = bytes(hadoop);
        return TextDecoder.isWide(TextDecoder.peek(bytes))
                ? ReaderInputStream.builder()
                        .setReader(TextDecoder.of(bytes, this))
                        .setCharset(StandardCharsets.UTF_8)
                        .get()
                : bytes;
    }

    public Path path() {
        return new Path(
                sentAs == null
                        ? uri
                        : DriverDisk.received(new File(uri.getPath()), sentAs).toURI());
    }

    /** The same files, such that tasks can read those on the driver's disk too. */
    public static List<InputFile> forTasks(JavaSparkContext spark, List<InputFile> files) {
        Map<File, String> sent = DriverDisk.send(
                spark, files.stream().flatMap(file -> file.onDisk().stream()).toList());
        return files.stream()
                .map(file -> new InputFile(
                        file.name,
                        file.uri,
                        file.onDisk().map(sent::get).orElse(null),
                        file.length,
                        file.folders,
                        file.content))
                .toList();
    }

    private Optional<File> onDisk() {
        return "file".equals(uri.getScheme()) ? Optional.of(new File(uri.getPath())) : Optional.empty();
    }

    FSDataInputStream stored(Configuration hadoop) throws IOException {
        return HadoopFiles.fileSystem(path(), hadoop).open(path());
    }

    public InputStream bytes(Configuration hadoop) throws IOException {
        return content.open(Decompression.ifPacked(new BufferedInputStream(stored(hadoop), BUFFER)), this);
    }

    byte[] firstBytes(Configuration hadoop, int count) {
        try (InputStream bytes = bytes(hadoop)) {
            return bytes.readNBytes(count);
        } catch (IOException e) {
            throw unreadable(e);
        }
    }

    /** Opens the file as text with {@code \n} line ends, whatever its encoding and line ends are. */
    public Reader text(Configuration hadoop) throws IOException {
        return TextDecoder.of(bytes(hadoop), this);
    }

    /** The first characters of the text, by which its kind is told. */
    public String head(Configuration hadoop, int characters) {
        try (Reader reader = text(hadoop)) {
            char[] head = new char[characters];
            return new String(head, 0, IOUtils.read(reader, head));
        } catch (IOException e) {
            throw unreadable(e);
        }
    }

    public InputException unreadable(Exception cause) {
        String why = cause instanceof EOFException ? "it is cut short" : cause.getMessage();
        return new InputException(name + ": cannot be read: " + why);
    }

    /** The words before a line's number in a message. */
    public String beforeLine() {
        return name + (isSheet() ? ", row " : ", line ");
    }

    public InputException error(long line, String cause) {
        return new InputException(beforeLine() + line + ": " + cause);
    }
}
