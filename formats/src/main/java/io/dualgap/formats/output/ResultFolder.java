package io.dualgap.formats.output;

import io.dualgap.InputException;
import io.dualgap.formats.Input;
import io.dualgap.formats.file.InputFile;
import io.dualgap.partitioning.HadoopFiles;
import java.io.File;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.UUID;
import org.apache.commons.lang3.exception.ExceptionUtils;
import org.apache.hadoop.fs.FSError;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.Path;
import org.apache.hadoop.fs.permission.FsAction;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.sql.SparkSession;

/**
 * Where a result goes. It appears whole or not at all: a new folder by one rename, and in a used folder by renames that
 * are undone on failure. The {@link Manifest} records what we wrote, and only that is ever replaced.
 */
public final class ResultFolder {
    private static final String SCRATCH = ".dualgap-partial-";

    /** A reader that sees this file may take the rest as complete, so it goes first and comes back last. */
    private static final String SEAL = "summary.json";

    private final JavaSparkContext spark;
    private final String name;
    private final FileSystem fs;
    private final Path folder;
    private final boolean overwrite;
    /** What may lie in a folder that counts as empty. */
    private final List<Path> checkpoints = new ArrayList<>();

    private final List<Path> inputs = new ArrayList<>();

    /** Writes a result's files. */
    @FunctionalInterface
    public interface Content {
        void writeTo(Draft draft) throws IOException;
    }

    private ResultFolder(SparkSession session, String name, boolean overwrite) throws IOException {
        this.spark = JavaSparkContext.fromSparkContext(session.sparkContext());
        this.name = name;
        this.fs = HadoopFiles.fileSystem(new Path(name), spark.hadoopConfiguration());
        this.folder = fs.makeQualified(new Path(name));
        this.overwrite = overwrite;
    }

    /**
     * Checks that a result may be written, and changes nothing.
     *
     * @param inputPaths the job's inputs, which the result must not replace
     * @param checkpoint the job's checkpoint, which may lie inside the folder
     */
    public static ResultFolder claim(
            SparkSession spark,
            String path,
            boolean overwrite,
            Collection<String> inputPaths,
            Optional<String> checkpoint) {
        try {
            ResultFolder result = new ResultFolder(spark, path, overwrite);
            if (checkpoint.isPresent()) {
                result.admit(new Path(checkpoint.get()));
            }
            result.checkUsable();
            for (String input : inputPaths) {
                for (InputFile file : Input.files(input, spark.sparkContext().hadoopConfiguration())) {
                    result.inputs.add(canonical(file.path()));
                }
            }
            Manifest earlier = new Manifest(result.fs, result.folder);
            result.checkSparesInputs(result.entries(result.folder).stream()
                    .filter(earlier::lists)
                    .toList());
            return result;
        } catch (IOException | IllegalArgumentException e) {
            throw new InputException(path + ": cannot hold a result: " + e.getMessage());
        }
    }

    /** Claims a new or empty folder. */
    public static ResultFolder claim(SparkSession spark, String path) {
        return claim(spark, path, false, List.of(), Optional.empty());
    }

    /** Refuses now, and not after the work, to write a file that is one of the inputs. */
    public void reserve(String entry) {
        try {
            checkSparesInputs(List.of(entry));
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    private void admit(Path saved) throws IOException {
        Path checkpoint = canonical(
                HadoopFiles.fileSystem(saved, spark.hadoopConfiguration()).makeQualified(saved));
        InputException.require(
                !checkpoint.equals(canonical(folder)),
                name + ": the checkpoint needs a folder of its own, which may lie inside this one");
        checkpoints.add(checkpoint);
    }

    private void checkUsable() throws IOException {
        Path existing = folder;
        while (existing.getParent() != null && !fs.exists(existing)) {
            existing = existing.getParent();
        }
        InputException.require(
                fs.getFileStatus(existing).isDirectory(),
                name + ": " + existing.getName() + " is a file, not a folder");
        if (isLocal(existing)) {
            InputException.require(new File(existing.toUri()).canWrite(), name + ": the folder is not writable");
        } else {
            fs.access(existing, FsAction.WRITE);
        }
        InputException.require(
                overwrite || isVacant(), name + ": the result folder is not empty; choose another, or add --overwrite");
    }

    private boolean isVacant() throws IOException {
        for (String entry : entries(folder)) {
            if (!holdsAny(entry, checkpoints)) {
                return false;
            }
        }
        return true;
    }

    private void checkSparesInputs(Collection<String> replaced) throws IOException {
        for (String entry : replaced) {
            InputException.require(
                    !holdsAny(entry, inputs),
                    name + ": the result would replace or remove " + entry
                            + ", which is an input; choose another folder");
        }
    }

    private boolean holdsAny(String entry, List<Path> paths) throws IOException {
        String prefix = canonical(child(folder, entry)) + "/";
        return paths.stream().anyMatch(path -> (path + "/").startsWith(prefix));
    }

    /** Hadoop would take a name with a colon for a URI. */
    private static Path child(Path parent, String entry) {
        return new Path(parent, "./" + entry);
    }

    /** Writes the result and publishes it. On any failure the folder is left as it was. */
    public void write(Content content) {
        try {
            checkUsable();
            boolean fresh = !fs.exists(folder);
            Path scratch = new Path(fresh ? folder.getParent() : folder, SCRATCH + UUID.randomUUID());
            try {
                Path drafted = new Path(scratch, "new");
                if (!fs.mkdirs(drafted)) {
                    throw new IOException("cannot create a folder in " + scratch.getParent());
                }
                fs.deleteOnExit(scratch);
                Draft draft = new Draft(spark, fs, drafted);
                content.writeTo(draft);
                draft.text(Manifest.NAME, Manifest.textFor(fs, drafted, entries(drafted)));
                if (fresh && !fs.exists(folder)) {
                    move(drafted, folder);
                } else {
                    replaceEarlierResult(drafted);
                }
            } finally {
                fs.cancelDeleteOnExit(scratch);
                fs.delete(scratch, true);
            }
        } catch (Exception | FSError e) { // Tasks write too, and Scala throws their failure without declaring it.
            Throwable root = ExceptionUtils.getRootCause(e);
            if (root instanceof IOException io) {
                throw new UncheckedIOException(name + ": cannot write the result: " + io.getMessage(), io);
            }
            throw ExceptionUtils.<RuntimeException>rethrow(e);
        }
    }

    private void replaceEarlierResult(Path drafted) throws IOException {
        checkUsable();
        Manifest earlier = new Manifest(fs, folder);
        List<String> incoming = entries(drafted);
        checkSparesInputs(incoming);
        Path retired = new Path(folder, SCRATCH + UUID.randomUUID());
        List<Move> moves = new ArrayList<>();
        for (String entry : entries(folder)) {
            if (earlier.owns(entry)) {
                moves.add(0, new Move(new Path(folder, entry), new Path(retired, entry)));
            } else if (earlier.lists(entry) || incoming.contains(entry)) {
                moves.add(0, new Move(new Path(folder, entry), unusedName(entry)));
            }
        }
        incoming.forEach(entry -> moves.add(new Move(new Path(drafted, entry), new Path(folder, entry))));
        fs.mkdirs(retired);
        int done = 0;
        try {
            for (; done < moves.size(); done++) {
                move(moves.get(done).from(), moves.get(done).to());
            }
        } catch (IOException e) {
            while (done-- > 0) {
                move(moves.get(done).to(), moves.get(done).from());
            }
            fs.delete(retired, false);
            throw e;
        }
        fs.delete(retired, true);
    }

    private record Move(Path from, Path to) {}

    /** A file that has one of our names, but that the user made or edited, is kept beside the result. */
    private Path unusedName(String entry) throws IOException {
        Path kept = new Path(folder, entry + ".kept");
        for (int n = 2; fs.exists(kept); n++) {
            kept = new Path(folder, entry + ".kept" + n);
        }
        return kept;
    }

    /** The names in a folder, with the seal last. */
    private List<String> entries(Path path) throws IOException {
        return Arrays.stream(fs.exists(path) ? fs.listStatus(path) : new FileStatus[0])
                .map(status -> status.getPath().getName())
                .filter(entry -> !entry.startsWith(SCRATCH))
                .sorted(Comparator.comparing((String entry) -> entry.equals(SEAL))
                        .thenComparing(Comparator.naturalOrder()))
                .toList();
    }

    private void move(Path from, Path to) throws IOException {
        HadoopFiles.rename(fs, from, to);
    }

    private static boolean isLocal(Path path) {
        return "file".equals(path.toUri().getScheme());
    }

    private static Path canonical(Path path) throws IOException {
        return isLocal(path) ? new Path("file", null, new File(path.toUri()).getCanonicalPath()) : path;
    }
}
