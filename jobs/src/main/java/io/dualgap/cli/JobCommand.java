package io.dualgap.cli;

import io.dualgap.SolveSettings;
import io.dualgap.io.ResultFolder;
import io.dualgap.report.RunRecord;
import io.dualgap.solving.FinishedJob;
import io.dualgap.solving.Resources;
import java.util.Map;
import java.util.function.BiFunction;
import org.apache.spark.sql.SparkSession;
import picocli.CommandLine.Mixin;

/** A command that claims its folder, solves, and writes. */
abstract class JobCommand extends SparkCommand {
    @Mixin
    SolveOptions solve;

    @Mixin
    InputOptions inputs;

    @Mixin
    OutputOptions output;

    /** What the job keeps in the resources lasts until its result is written. */
    final int complete(
            SparkSession spark, Map<String, String> files, BiFunction<SolveSettings, Resources, FinishedJob> maker) {
        ResultFolder folder = output.claim(spark, files);
        try (Resources kept = new Resources()) {
            FinishedJob job = maker.apply(solve.settings(progress()), kept);
            RunRecord run = job.record().invokedWith(inputs.files(), startNanos);
            folder.write(draft -> job.writeTo(draft, output.format, run));
            return conclude(run, output.folder);
        }
    }
}
