package io.dualgap.fit;

import io.dualgap.InputException;
import io.dualgap.SolveSettings;
import io.dualgap.examples.Examples;
import io.dualgap.methods.CopyOnWrite;

/**
 * Fits a linear model by minimising (1/n) Σ loss(y, w · x + c) + (l2 / 2) ‖w‖² + l1 ‖w‖₁, with c unpenalised.
 * Immutable: each setter returns a changed copy.
 *
 * <pre>{@code
 * Fit fit = Fitter.of(Loss.LOGISTIC).l2(1e-4).fit(Examples.read(spark, "train.svm"));
 * }</pre>
 */
public final class Fitter extends CopyOnWrite<Fitter> {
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
        Objective objective = new Objective(loss, huberDelta, l2, l1, intercept, standardize);
        return new FitJob(objective, pathLength, folds, settings).fit(examples);
    }
}
