package io.dualgap.methods;

import io.dualgap.InputException;
import java.io.Serializable;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** The choices within {@code sgd}, {@code saga}, {@code admm} and {@code dca}. None is needed. Immutable. */
public final class SplitSettings extends CopyOnWrite<SplitSettings> implements Serializable {
    private static final int MAX_PASSES = 100_000;

    private boolean plain;
    private @Nullable Integer localPasses;
    private @Nullable Double rho;
    private @Nullable Double stepSize;

    private SplitSettings() {}

    public static SplitSettings defaults() {
        return new SplitSettings();
    }

    /** Whether to run the textbook form, with none of the additions that docs/methods.md lists. */
    public SplitSettings plain(boolean textbook) {
        return with(copy -> copy.plain = textbook);
    }

    @Internal
    public boolean isPlain() {
        return plain;
    }

    /** How often a shard goes over its summands in a round. Plain SGD and SAGA take one step a round instead. */
    public SplitSettings localPasses(int passes) {
        InputException.require(
                passes >= 1 && passes <= MAX_PASSES,
                "--local-passes must be from 1 to " + MAX_PASSES + ", not " + passes);
        return with(copy -> copy.localPasses = passes);
    }

    @Internal
    public Optional<Integer> localPasses() {
        return Optional.ofNullable(localPasses);
    }

    /**
     * Fixes ρ in ADMM and dual coordinate ascent. Unless the form is plain, it is a multiple of a shard's curvature.
     */
    public SplitSettings rho(double weight) {
        InputException.require(weight > 0 && Double.isFinite(weight), "--rho must be above 0, not " + weight);
        return with(copy -> copy.rho = weight);
    }

    @Internal
    public Optional<Double> rho() {
        return Optional.ofNullable(rho);
    }

    /** The step γ of plain SGD and SAGA, in place of a multiple of the safe one. */
    public SplitSettings stepSize(double gamma) {
        InputException.require(gamma > 0 && Double.isFinite(gamma), "--step-size must be above 0, not " + gamma);
        return with(copy -> copy.stepSize = gamma);
    }

    @Internal
    public Optional<Double> stepSize() {
        return Optional.ofNullable(stepSize);
    }

    /** The choices that were made, under their names in {@code summary.json}. */
    @Internal
    public Map<String, Object> describe() {
        Map<String, Object> chosen = new LinkedHashMap<>();
        if (plain) {
            chosen.put("plain", true);
        }
        localPasses().ifPresent(passes -> chosen.put("local_passes", passes));
        rho().ifPresent(weight -> chosen.put("rho", weight));
        stepSize().ifPresent(gamma -> chosen.put("step_size", gamma));
        return chosen;
    }

    /** Refuses a choice that none of the methods would use. */
    @Internal
    public void checkFor(List<String> methods) {
        boolean stochastic = methods.contains("sgd") || methods.contains("saga");
        boolean dual = methods.contains("admm") || methods.contains("dca");
        InputException.require(!plain || stochastic || dual, "--plain needs --method sgd, saga, admm or dca");
        InputException.require(rho == null || dual, "--rho needs --method admm or dca");
        InputException.require(
                stepSize == null || (plain && stochastic), "--step-size needs --plain, and --method sgd or saga");
        InputException.require(
                localPasses == null || dual || (stochastic && !plain),
                "--local-passes needs --method admm or dca, or sgd or saga without --plain");
    }
}
