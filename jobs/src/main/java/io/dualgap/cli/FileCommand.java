package io.dualgap.cli;

import io.dualgap.cli.options.InputOptions;
import io.dualgap.cli.options.OutputOptions;
import io.dualgap.formats.output.ResultFolder;
import java.util.Optional;
import org.apache.spark.sql.SparkSession;
import picocli.CommandLine.Mixin;

/** A command that reads files and writes a result folder. */
abstract class FileCommand extends SparkCommand {
    @Mixin
    InputOptions inputs;

    @Mixin
    OutputOptions output;

    /** Checks the folder before any work, once the inputs are noted. */
    final ResultFolder claim(SparkSession spark) {
        return output.claim(spark, inputs.files().values(), Optional.empty());
    }
}
