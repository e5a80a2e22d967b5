package io.dualgap.cli;

import io.dualgap.cli.options.DataOptions;
import io.dualgap.cli.options.GivenOptions;
import io.dualgap.cli.options.OptionValues;
import io.dualgap.fit.Fitter;
import io.dualgap.fit.Loss;
import io.dualgap.text.Choices;
import org.apache.spark.sql.SparkSession;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** {@code dualgap fit}. */
@Command(
        name = "fit",
        description = {
            "Fit a regularised linear model.",
            "The distributed methods are sgd, saga, admm and dca; 'dualgap methods' lists all."
        },
        footer = "%nExample:%n  dualgap fit --data train.svm --loss logistic --l2 1e-4 --out model")
final class FitCommand extends JobCommand {
    @Mixin
    private DataOptions data;

    @Option(
            names = "--loss",
            paramLabel = "LOSS",
            required = true,
            completionCandidates = OptionValues.Losses.class,
            order = 10,
            description = "One of ${COMPLETION-CANDIDATES}.")
    private String loss;

    @Option(names = "--l2", paramLabel = "A", order = 11, description = "Adds A/2 times the weights' squared norm.")
    private double l2;

    @Option(names = "--l1", paramLabel = "B", order = 12, description = "Adds B times the sum of the weights' sizes.")
    private double l1;

    @Option(names = "--no-intercept", order = 13, description = "Fit no intercept.")
    private boolean noIntercept;

    @Option(names = "--standardize", order = 14, description = "Penalise as if every feature had unit variance.")
    private boolean standardize;

    @Option(
            names = "--huber-delta",
            paramLabel = "D",
            order = 15,
            description = "Where huber turns linear. Default: 1.")
    private @Nullable Double huberDelta;

    @Option(names = "--path", paramLabel = "N", order = 20, description = "Fit N penalties, falling to the one given.")
    private @Nullable Integer path;

    @Option(
            names = "--folds",
            paramLabel = "K",
            order = 21,
            description = "Cross-validate, and keep the best penalty's model.")
    private @Nullable Integer folds;

    @Override
    int executeOn(SparkSession spark) {
        Fitter fitter = new GivenOptions<>(Fitter.of(Choices.of("--loss", loss, Loss.values())))
                .and(huberDelta, Fitter::huberDelta)
                .and(path, Fitter::path)
                .and(folds, Fitter::folds)
                .value()
                .l2(l2)
                .l1(l1)
                .intercept(!noIntercept)
                .standardize(standardize);
        inputs.add("data", data.path);
        return complete(
                spark,
                (settings, kept) ->
                        fitter.settings(settings).fit(data.read(spark, inputs)).finished());
    }
}
