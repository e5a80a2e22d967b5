package io.dualgap.cli.options;

import io.dualgap.InputException;
import io.dualgap.Progress;
import io.dualgap.SolveSettings;
import java.time.Duration;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** The options of every solving job. */
public final class SolveOptions {
    @Option(
            names = "--method",
            paramLabel = "METHOD",
            completionCandidates = OptionValues.MethodNames.class,
            order = 50,
            description = "Default: auto, the fastest for the problem. Several, as a,b,c, are compared.")
    private @Nullable String method;

    @Option(
            names = "--tol",
            paramLabel = "T",
            order = 51,
            description = "The relative duality gap to reach. Default: 1e-6.")
    private @Nullable Double tolerance;

    @Option(
            names = "--max-rounds",
            paramLabel = "N",
            order = 52,
            description = "Default: 10000, or 400 for sgd and other rough methods.")
    private @Nullable Long maxRounds;

    @Option(names = "--time-limit", paramLabel = "SECONDS", order = 53, description = "For the solve. Default: none.")
    private @Nullable Double seconds;

    @Option(
            names = "--partitions",
            paramLabel = "K",
            order = 54,
            description = "The number of shards. Default: by size and cores.")
    private @Nullable Integer partitions;

    @Option(names = "--seed", paramLabel = "S", order = 55, description = "For the randomised methods. Default: 1.")
    private @Nullable Long seed;

    @Option(
            names = "--checkpoint",
            paramLabel = "DIR",
            order = 56,
            description = "Save progress there, and continue from it.")
    private @Nullable String checkpoint;

    @Option(
            names = "--round-cost",
            paramLabel = "SECONDS",
            order = 57,
            description = "What an empty round takes on your cluster. With it, auto may trade rounds for local work.")
    private @Nullable Double roundCost;

    @Mixin
    private SplitOptions split;

    public SolveSettings settings(Progress progress) {
        InputException.require(seconds == null || seconds >= 0, "--time-limit must be 0 or more, not " + seconds);
        InputException.require(roundCost == null || roundCost >= 0, "--round-cost must be 0 or more, not " + roundCost);
        return new GivenOptions<>(split.applyTo(SolveSettings.defaults().progress(progress)))
                .and(method, SolveSettings::method)
                .and(tolerance, SolveSettings::tolerance)
                .and(maxRounds, SolveSettings::maxRounds)
                .and(seconds, (settings, limit) -> settings.timeLimit(Duration.ofMillis((long) (limit * 1e3))))
                .and(roundCost, (settings, cost) -> settings.roundCost(Duration.ofMillis((long) (cost * 1e3))))
                .and(partitions, SolveSettings::partitions)
                .and(seed, SolveSettings::seed)
                .and(checkpoint, SolveSettings::checkpoint)
                .value();
    }
}
