package io.dualgap.cli.options;

import io.dualgap.Format;
import io.dualgap.formats.output.ResultFolder;
import java.util.Collection;
import java.util.List;
import java.util.Optional;
import org.apache.spark.sql.SparkSession;
import picocli.CommandLine.Option;

/** Where and how a result is written. */
public final class OutputOptions {
    @Option(names = "--out", paramLabel = "DIR", required = true, order = 70, description = "The result folder.")
    public String folder;

    @Option(names = "--overwrite", order = 71, description = "Replace an earlier result in the folder.")
    private boolean overwrite;

    @Option(
            names = "--format",
            paramLabel = "csv|parquet|none",
            completionCandidates = OptionValues.Formats.class,
            order = 72,
            description = "For the big table. Default: csv.")
    public Format format = Format.CSV;

    public ResultFolder claim(SparkSession spark, Collection<String> inputs, Optional<String> checkpoint) {
        return ResultFolder.claim(spark, folder, overwrite, inputs, checkpoint);
    }

    /** For a command that has no input. */
    public ResultFolder claim(SparkSession spark) {
        return claim(spark, List.of(), Optional.empty());
    }
}
