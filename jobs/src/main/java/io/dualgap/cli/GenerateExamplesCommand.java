package io.dualgap.cli;

import io.dualgap.cli.options.OptionValues;
import io.dualgap.cli.options.OutputOptions;
import io.dualgap.fit.Loss;
import io.dualgap.generate.ExamplesRecipe;
import io.dualgap.text.Choices;
import java.util.List;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.sql.SparkSession;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** {@code dualgap generate examples}. */
@Command(
        name = "examples",
        description = "Write LIBSVM data, examples.svm, with labels from a hidden linear model.",
        footer = "%nExample:%n  dualgap generate examples --rows 100000 --features 5000 --nonzeros 40 --out data")
final class GenerateExamplesCommand extends SparkCommand {
    @Option(names = "--rows", paramLabel = "N", order = 1, description = "Default: 10000.")
    private long rows = 10_000;

    @Option(names = "--features", paramLabel = "D", order = 2, description = "Default: 100.")
    private int features = 100;

    @Option(
            names = "--nonzeros",
            paramLabel = "S",
            order = 3,
            description = "The mean in a row; D or more makes rows dense. Default: 20.")
    private int nonzeros = 20;

    @Option(
            names = "--loss",
            paramLabel = "LOSS",
            completionCandidates = OptionValues.Losses.class,
            order = 4,
            description = "The loss that the labels suit. Default: logistic.")
    private String loss = "logistic";

    @Option(names = "--classes", paramLabel = "K", order = 5, description = "For multinomial. Default: 3.")
    private int classes = 3;

    @Option(
            names = "--condition",
            paramLabel = "C",
            order = 6,
            description = "The largest feature's scale over the smallest's. Default: 1.")
    private double condition = 1;

    @Option(names = "--correlation", paramLabel = "R", order = 7, description = "Between a row's values. Default: 0.")
    private double correlation;

    @Option(names = "--seed", paramLabel = "S", order = 8, description = "Default: 1.")
    private long seed = 1;

    @Mixin
    private OutputOptions output;

    @Override
    int executeOn(SparkSession spark) {
        ExamplesRecipe recipe = new ExamplesRecipe(
                rows,
                features,
                nonzeros,
                Choices.of("--loss", loss, Loss.values()),
                classes,
                condition,
                correlation,
                seed);
        output.claim(spark)
                .write(draft -> draft.joined(
                        "examples.svm",
                        List.of(),
                        recipe.lines(JavaSparkContext.fromSparkContext(spark.sparkContext()))));
        say("wrote " + rows + " rows to " + output.folder + "/examples.svm");
        return Main.DONE;
    }
}
