package io.dualgap.cli;

import io.dualgap.fit.Fit;
import io.dualgap.fit.Fitter;
import io.dualgap.fit.Loss;
import io.dualgap.io.Choices;
import io.dualgap.io.ResultFolder;
import io.dualgap.report.RunRecord;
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
final class FitCommand extends SparkCommand {
    @Mixin
    private DataOptions data;

    @Option(
            names = "--loss",
            paramLabel = "NAME",
            required = true,
            order = 10,
            description = "logistic, hinge, squared-hinge, squared, huber, poisson or multinomial.")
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

    @Mixin
    private SolveOptions solve;

    @Mixin
    private InputOptions inputs;

    @Mixin
    private OutputOptions output;

    @Override
    int run(SparkSession spark) {
        Fitter fitter = new Given<>(Fitter.of(Choices.of("--loss", loss, Loss.values())))
                .and(huberDelta, Fitter::huberDelta)
                .and(path, Fitter::path)
                .and(folds, Fitter::folds)
                .value()
                .l2(l2)
                .l1(l1)
                .intercept(!noIntercept)
                .standardize(standardize)
                .settings(solve.settings(progress()));
        ResultFolder folder = output.claim(spark, inputs.add("data", data.path).files());
        Fit fit = fitter.fit(data.read(spark, inputs));
        RunRecord run = fit.record().invokedWith(inputs.files(), startNanos);
        folder.write(draft -> fit.writeTo(draft, run));
        return conclude(run, output.folder);
    }
}
