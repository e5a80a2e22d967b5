package io.dualgap.cli;

import io.dualgap.fit.LinearModel;
import io.dualgap.fit.Predictions;
import io.dualgap.io.ResultFolder;
import org.apache.spark.sql.SparkSession;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** {@code dualgap predict}. */
@Command(
        name = "predict",
        description = "Apply a fitted model, and score it where the data has labels.",
        footer = "%nExample:%n  dualgap predict --model model --data test.svm --out predicted")
final class PredictCommand extends SparkCommand {
    @Option(
            names = "--model",
            paramLabel = "DIR",
            required = true,
            order = 0,
            description = "The result folder of a fit.")
    private String model;

    @Mixin
    private DataOptions data;

    @Mixin
    private InputOptions inputs;

    @Mixin
    private OutputOptions output;

    @Override
    int run(SparkSession spark) {
        ResultFolder folder = output.claim(
                spark, inputs.add("model", model).add("data", data.path).files());
        try (Predictions predictions = LinearModel.read(spark, model).predict(data.read(spark, inputs))) {
            folder.write(draft -> predictions.writeTo(draft, output.format));
            warn(predictions.warnings());
            say("predicted " + predictions.count() + " rows into " + output.folder);
            sayFigures(predictions.scores());
            return Main.DONE;
        }
    }
}
