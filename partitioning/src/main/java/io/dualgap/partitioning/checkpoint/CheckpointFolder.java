package io.dualgap.partitioning.checkpoint;

import io.dualgap.InputException;
import io.dualgap.partitioning.HadoopFiles;
import io.dualgap.partitioning.Shared;
import io.dualgap.text.Figures;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.net.URI;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.UUID;
import java.util.function.Predicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.zip.CRC32;
import org.apache.hadoop.fs.FSError;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.Path;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.util.SerializableConfiguration;

/**
 * A folder of saved solves, one file each, named {@code KEY.GENERATION.ckpt}. A file is written under a hidden name and
 * renamed to a new generation, so a kill at any moment leaves a whole one. Tasks may save to it too.
 *
 * <p>Format 1 is {@link #MAGIC}, the version, the identity, a {@link SavedSolve} and a CRC-32 of all that. Every later
 * release must read it.
 */
public record CheckpointFolder(
        String name, URI folder, Map<String, String> identity, Shared<SerializableConfiguration> hadoop)
        implements Checkpoint {
    private static final String MAGIC = "dualgap checkpoint";
    private static final int FORMAT = 1;
    private static final Pattern FILE = Pattern.compile("([\\w-]+)\\.(\\d{1,18})\\.ckpt");

    /** Settings that a continued run may change. */
    private static final Set<String> FREE =
            Set.of("tol", "max_rounds", "time_limit", "partitions", "checkpoint", "round_cost");

    /**
     * Opens a folder that is new, or was made by the same job from the same input and settings.
     *
     * @param input a {@link Fingerprint} of the data
     */
    public static Checkpoint open(
            JavaSparkContext spark, String path, String job, long input, Map<String, Object> settings) {
        Map<String, String> identity = new LinkedHashMap<>(Map.of("job", job));
        settings.forEach((key, value) ->
                identity.put(key, value instanceof Double number ? Figures.exact(number) : value.toString()));
        identity.keySet().removeAll(FREE);
        identity.put("input", Long.toHexString(input));
        try {
            FileSystem fs = HadoopFiles.fileSystem(new Path(path), spark.hadoopConfiguration());
            CheckpointFolder checkpoint = new CheckpointFolder(
                    path, fs.makeQualified(new Path(path)).toUri(), identity, HadoopFiles.share(spark));
            InputException.require(fs.mkdirs(new Path(path)), path + ": cannot hold a checkpoint");
            for (Path file : checkpoint.files(key -> true).stream().limit(1).toList()) {
                checkpoint.read(file);
            }
            return checkpoint;
        } catch (IOException | IllegalArgumentException e) {
            throw new InputException(path + ": cannot hold a checkpoint: " + e.getMessage());
        }
    }

    @Override
    public Optional<SavedSolve> load(String key) {
        try {
            List<Path> files = files(key::equals);
            return files.isEmpty() ? Optional.empty() : Optional.of(read(files.get(0)));
        } catch (IOException e) {
            throw new UncheckedIOException(name + ": cannot read the checkpoint: " + e.getMessage(), e);
        }
    }

    @Override
    public void save(String key, SavedSolve solve) {
        try {
            FileSystem fs = fileSystem();
            List<Path> older = files(key::equals);
            Path partial = new Path(new Path(folder), "." + key + "." + UUID.randomUUID());
            try (OutputStream output = fs.create(partial)) {
                output.write(encode(solve));
            } catch (IOException | FSError e) {
                fs.delete(partial, false);
                throw e instanceof IOException io ? io : new IOException(e.getMessage(), e);
            }
            long generation = older.isEmpty() ? 1 : generation(older.get(0)) + 1;
            // The rename fails only if another attempt of the same task has just saved the same thing.
            if (!fs.rename(partial, new Path(new Path(folder), key + "." + generation + ".ckpt"))) {
                fs.delete(partial, false);
                return;
            }
            for (Path file : older) {
                fs.delete(file, false);
            }
        } catch (IOException e) {
            throw new UncheckedIOException(name + ": cannot save the checkpoint: " + e.getMessage(), e);
        }
    }

    private byte[] encode(SavedSolve solve) throws IOException {
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        DataOutputStream output = new DataOutputStream(bytes);
        output.writeUTF(MAGIC);
        output.writeInt(FORMAT);
        output.writeInt(identity.size());
        for (Map.Entry<String, String> entry : identity.entrySet()) {
            output.writeUTF(entry.getKey());
            output.writeUTF(entry.getValue());
        }
        solve.writeTo(output);
        output.writeInt(checksum(bytes.toByteArray(), bytes.size()));
        return bytes.toByteArray();
    }

    private SavedSolve read(Path file) throws IOException {
        byte[] bytes;
        try (InputStream input = fileSystem().open(file)) {
            bytes = input.readAllBytes();
        }
        String where = name + "/" + file.getName();
        int length = bytes.length - Integer.BYTES;
        InputException.require(
                length > 0 && ByteBuffer.wrap(bytes).getInt(length) == checksum(bytes, length),
                where + ": the checkpoint is damaged; remove the file to start that solve again");
        DataInputStream input = new DataInputStream(new ByteArrayInputStream(bytes));
        InputException.require(
                input.readUTF().equals(MAGIC) && input.readInt() == FORMAT,
                where + ": the checkpoint needs a newer dualgap");
        // Only what the file records is compared, so a later release may add settings.
        for (int count = input.readInt(); count > 0; count--) {
            String key = input.readUTF();
            String then = input.readUTF();
            String now = identity.getOrDefault(key, "not set");
            InputException.require(
                    then.equals(now),
                    name + ": the checkpoint was made "
                            + (key.equals("input")
                                    ? "from other input"
                                    : "with other settings: " + key + " was " + then + ", and is now " + now)
                            + "; choose another folder");
        }
        return SavedSolve.readFrom(input);
    }

    private static int checksum(byte[] bytes, int length) {
        CRC32 crc = new CRC32();
        crc.update(bytes, 0, length);
        return (int) crc.getValue();
    }

    /** The files of the wanted keys, newest generation first. */
    private List<Path> files(Predicate<String> wanted) throws IOException {
        return Arrays.stream(fileSystem().listStatus(new Path(folder), file -> {
                    Matcher parts = FILE.matcher(file.getName());
                    return parts.matches() && wanted.test(parts.group(1));
                }))
                .map(FileStatus::getPath)
                .sorted(Comparator.comparingLong(CheckpointFolder::generation).reversed())
                .toList();
    }

    private static long generation(Path file) {
        return Long.parseLong(FILE.matcher(file.getName()).replaceFirst("$2"));
    }

    private FileSystem fileSystem() throws IOException {
        return HadoopFiles.fileSystem(new Path(folder), hadoop.get().value());
    }
}
