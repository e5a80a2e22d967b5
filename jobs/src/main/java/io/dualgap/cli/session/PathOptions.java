package io.dualgap.cli.session;

import io.dualgap.formats.file.PathAliases;
import io.dualgap.partitioning.DriverDisk;
import java.util.Arrays;
import java.util.Locale;
import java.util.Set;
import java.util.stream.Stream;
import org.apache.spark.api.java.JavaSparkContext;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;

/** Gives each path among a command's options, which their labels tell, its {@link Locations location}. */
public final class PathOptions {
    private static final Set<String> PATHS = Set.of("FILE", "DIR", "NET", "TRIPS");

    /** A number, or a file of numbers. */
    private static final String VECTOR = "VECTOR";

    private PathOptions() {}

    /** An output's location becomes the option's value, and an input's an alias. */
    public static void locate(CommandSpec command, JavaSparkContext spark, PathAliases inputs) {
        Locations locations = new Locations(spark.getConf(), spark.hadoopConfiguration());
        for (OptionSpec option : command.commandLine().getParseResult().matchedOptionsSet()) {
            if (option.getValue() instanceof String value) {
                switch (option.longestName()) {
                    case "--out" -> option.setValue(locations.output(value));
                    case "--checkpoint" ->
                        option.setValue(locations.checkpoint(value, folder -> DriverDisk.isShared(spark, folder)));
                    default -> inputs.add(value, input(option, value, locations));
                }
            }
        }
    }

    public static boolean mayBePath(OptionSpec option) {
        return option.paramLabel().equals(VECTOR) || alternatives(option).anyMatch(PATHS::contains);
    }

    private static Stream<String> alternatives(OptionSpec option) {
        return Arrays.stream(option.paramLabel().split("\\|"));
    }

    private static String input(OptionSpec option, String value, Locations locations) {
        if (option.paramLabel().equals(VECTOR)) {
            return locations.input(value);
        }
        boolean word = !PATHS.contains(value.toUpperCase(Locale.ROOT))
                && alternatives(option).anyMatch(value::equalsIgnoreCase);
        return !word && mayBePath(option) ? locations.requiredInput(value) : value;
    }
}
