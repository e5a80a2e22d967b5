package io.dualgap.cli;

import io.dualgap.ReadOptions;
import java.util.LinkedHashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** How input files are read, and which they are. */
final class InputOptions {
    private final Map<String, String> files = new LinkedHashMap<>();

    @Option(
            names = "--decimal",
            paramLabel = "point|comma",
            order = 60,
            description = "The decimal mark, where a file has only numbers like 1,234.")
    private @Nullable Mark decimal;

    private enum Mark {
        POINT,
        COMMA
    }

    ReadOptions options() {
        return new Given<>(ReadOptions.defaults())
                .and(decimal, (options, mark) -> options.decimalMark(mark == Mark.COMMA ? ',' : '.'))
                .value();
    }

    /** Notes an input under its option's name, if it was given. */
    InputOptions add(String option, @Nullable String path) {
        if (path != null) {
            files.put(option, path);
        }
        return this;
    }

    Map<String, String> files() {
        return files;
    }
}
