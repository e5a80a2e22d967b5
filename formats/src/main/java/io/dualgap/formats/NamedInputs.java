package io.dualgap.formats;

import io.dualgap.formats.file.InputFile;
import java.util.Map;
import java.util.Optional;
import java.util.function.Supplier;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;

/**
 * Inputs that a program has handed to a command under names of their own, which then stand where a path could. They
 * hold for the thread that runs the command.
 *
 * @param files where the program has saved the others
 */
public record NamedInputs(Map<String, Dataset<Row>> frames, Map<String, Saved> files) {
    private static final ThreadLocal<NamedInputs> CURRENT =
            ThreadLocal.withInitial(() -> new NamedInputs(Map.of(), Map.of()));

    /** A frame that was saved as CSV, or else an array. */
    public record Saved(String location, boolean isFrame) {
        InputFile as(String name, InputFile file) {
            return isFrame ? file.called(name).asFrame() : file.called(name);
        }
    }

    public <R> R during(Supplier<R> work) {
        CURRENT.set(this);
        try {
            return work.get();
        } finally {
            CURRENT.remove();
        }
    }

    static Optional<Dataset<Row>> frame(String name) {
        return Optional.ofNullable(CURRENT.get().frames.get(name));
    }

    static Optional<Saved> file(String name) {
        return Optional.ofNullable(CURRENT.get().files.get(name));
    }
}
