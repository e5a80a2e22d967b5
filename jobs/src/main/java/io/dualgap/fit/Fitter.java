package io.dualgap.fit;

import io.dualgap.InputException;
import io.dualgap.SolveSettings;
import io.dualgap.examples.Examples;
import io.dualgap.examples.Source;
import io.dualgap.methods.Solution;
import io.dualgap.methods.catalogue.Listing;
import io.dualgap.report.Comparison;
import io.dualgap.report.RunRecord;
import io.dualgap.report.Timing;
import io.dualgap.solving.Checkpoint;
import io.dualgap.solving.Ledger;
import io.dualgap.solving.Methods;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Function;

/**
 * Fits a linear model by minimising (1/n) Σ loss(y, w · x + c) + (l2 / 2) ‖w‖² + l1 ‖w‖₁, with c unpenalised.
 * Immutable: each setter returns a changed copy.
 *
 * <pre>{@code
 * Fit fit = Fitter.of(Loss.LOGISTIC).l2(1e-4).fit(Examples.read(spark, "train.svm"));
 * }</pre>
 */
public final class Fitter {
    private static final int MAX_STEPS = 1000;

    private final Loss loss;
    private double huberDelta = 1;
    private double l2;
    private double l1;
    private boolean intercept = true;
    private boolean standardize;
    private int pathLength = 1;
    private int folds;
    private SolveSettings settings = SolveSettings.defaults();

    private Fitter(Loss loss) {
        this.loss = loss;
    }

    public static Fitter of(Loss loss) {
        return new Fitter(loss);
    }

    public Fitter l2(double weight) {
        InputException.require(weight >= 0 && Double.isFinite(weight), "--l2 must be 0 or more, not " + weight);
        return with(copy -> copy.l2 = weight);
    }

    public Fitter l1(double weight) {
        InputException.require(weight >= 0 && Double.isFinite(weight), "--l1 must be 0 or more, not " + weight);
        return with(copy -> copy.l1 = weight);
    }

    /** The size of residual at which {@link Loss#HUBER} turns linear. By default it is 1. */
    public Fitter huberDelta(double delta) {
        InputException.require(delta > 0 && Double.isFinite(delta), "--huber-delta must be above 0, not " + delta);
        return with(copy -> copy.huberDelta = delta);
    }

    /** Whether to fit the intercept c, as is the default. */
    public Fitter intercept(boolean fitted) {
        return with(copy -> copy.intercept = fitted);
    }

    /** Penalises the weights as if every feature had unit variance. The model is still in the features' own units. */
    public Fitter standardize(boolean standardized) {
        return with(copy -> copy.standardize = standardized);
    }

    /** Fits this many penalties, from one that leaves no weights down to the one given. */
    public Fitter path(int length) {
        InputException.require(length >= 1 && length <= MAX_STEPS, "--path must be from 1 to " + MAX_STEPS);
        return with(copy -> copy.pathLength = length);
    }

    /** Cross-validates each penalty, and returns the model of the best. */
    public Fitter folds(int count) {
        InputException.require(count >= 2 && count <= MAX_STEPS, "--folds must be from 2 to " + MAX_STEPS);
        return with(copy -> copy.folds = count);
    }

    public Fitter settings(SolveSettings choice) {
        return with(copy -> copy.settings = choice);
    }

    /**
     * Runs the fit. Check its {@link Summary#status() status}: one that stopped short is returned, not thrown.
     *
     * @throws InputException if the examples or the settings cannot be used
     */
    public Fit fit(Examples examples) {
        long startNanos = System.nanoTime();
        Objective objective = new Objective(loss, huberDelta, l2, l1, intercept, standardize);
        List<SolveSettings> contenders = Methods.each(settings);
        contenders.forEach(each -> FitMethod.checkEarly(each.method(), objective));
        InputException.require(pathLength == 1 || objective.isPenalised(), "--path needs --l2 or --l1 to end at");
        Source source = examples.open();
        List<Listing> methods;
        Design loaded;
        Optional<Checkpoint> checkpoint;
        try (ParsedExamples parsed = ParsedExamples.of(source, objective, settings.partitions())) {
            int width = loss == Loss.MULTINOMIAL ? parsed.classes().names().size() : 1;
            methods = contenders.stream()
                    .map(each -> FitMethod.choose(
                            each.method(),
                            objective,
                            parsed.census(),
                            parsed.columns().size(),
                            width))
                    .toList();
            checkpoint = settings.checkpoint()
                    .map(folder -> Checkpoint.open(
                            parsed.context(), folder, "fit", parsed.fingerprint(), describe(objective)));
            loaded = InputException.unwrapping(
                    () -> parsed.design(objective, settings, methods.stream().anyMatch(Listing::worksOnRows)));
        }
        try (Design design = loaded) {
            List<RegularisationPath> paths = new ArrayList<>();
            List<RunRecord> runs = new ArrayList<>();

            for (int k = 0; k < methods.size(); k++) {
                try (Ledger ledger = new Ledger(contenders.get(k), checkpoint)) {
                    long solveNanos = System.nanoTime();
                    Training training = new Training(design, objective, methods.get(k), settings, ledger);
                    RegularisationPath path =
                            RegularisationPath.fit(training, objective, pathLength, folds, settings.seed());
                    Map<String, Object> used = describe(path.chosen().objective());
                    used.putAll(contenders.get(k).describe());
                    used.put("method", methods.get(k).name());
                    used.put("partitions", design.shards().count());
                    paths.add(path);
                    runs.add(record(
                            training,
                            path,
                            new RunRecord.Settings(describe(objective), used),
                            new Timing(startNanos, solveNanos, System.nanoTime())));
                }
            }
            int winner = Comparison.winner(runs);
            Function<RegularisationPath.Step, LinearModel> models =
                    step -> Models.of(step.solution().best().point(), step.objective(), design.preparation(), source);
            return new Fit(
                    examples.spark(),
                    paths.get(winner),
                    models,
                    runs.get(winner).among(runs));
        }
    }

    private static RunRecord record(
            Training training, RegularisationPath path, RunRecord.Settings described, Timing timing) {
        Solution solution = path.chosen().solution();
        boolean hasGap = path.chosen().objective().isPenalised();
        List<String> warnings = new ArrayList<>();
        if (!hasGap) {
            warnings.add("with no penalty there is no duality gap: relative_gap is the scaled"
                    + " gradient's norm over its norm at the start");
        }
        if (!path.isPlainFit() && path.fitsShort() > 0) {
            warnings.add(path.fitsShort() + " fits of the path or its folds stopped short of the tolerance");
        }
        RunRecord.Outcome outcome = new RunRecord.Outcome(
                solution.status(),
                solution.message(),
                solution.best().certificate(),
                training.ledger().passes());
        return RunRecord.of("fit", outcome, training.ledger().trace(), described, timing)
                .withWarnings(warnings)
                .withFigure("certificate", hasGap ? "duality_gap" : "relative_gradient_norm")
                .withFigure("rows", training.design().census().rows())
                .withFigure(
                        "features",
                        Arrays.stream(training.design().meanSquares())
                                .skip(1)
                                .filter(square -> square > 0)
                                .count());
    }

    private Map<String, Object> describe(Objective objective) {
        Map<String, Object> described = objective.describe();
        described.put("path", pathLength);
        described.put("folds", folds);
        described.putAll(settings.describe());
        return described;
    }

    private Fitter with(Consumer<Fitter> change) {
        Fitter copy = new Fitter(loss);
        copy.huberDelta = huberDelta;
        copy.l2 = l2;
        copy.l1 = l1;
        copy.intercept = intercept;
        copy.standardize = standardize;
        copy.pathLength = pathLength;
        copy.folds = folds;
        copy.settings = settings;
        change.accept(copy);
        return copy;
    }
}
