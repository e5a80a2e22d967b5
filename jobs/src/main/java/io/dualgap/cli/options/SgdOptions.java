package io.dualgap.cli.options;

import io.dualgap.InputException;
import io.dualgap.methods.SgdSettings;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The options of {@code --method sgd}. */
final class SgdOptions {
    @Option(names = "--batch", paramLabel = "ROWS", order = 80, description = "sgd: rows in a mini-batch. Default: 8.")
    private @Nullable Integer batch;

    @Option(
            names = "--step",
            paramLabel = "X",
            order = 81,
            description = "sgd: the first step, as a multiple of the safe one. Default: 1.")
    private @Nullable Double step;

    @Option(
            names = "--schedule",
            paramLabel = "SCHEDULE",
            completionCandidates = OptionValues.Schedules.class,
            order = 82,
            description = "sgd: auto (default), constant, sqrt or inverse.")
    private SgdSettings.@Nullable Schedule schedule;

    @Option(
            names = "--averaging",
            paramLabel = "AVERAGING",
            completionCandidates = OptionValues.Averagings.class,
            order = 83,
            description = "sgd: none, uniform or weighted (default).")
    private SgdSettings.@Nullable Averaging averaging;

    @Option(names = "--momentum", paramLabel = "M", order = 84, description = "sgd: between rounds. Default: 0.5.")
    private @Nullable Double momentum;

    @Option(
            names = "--clip",
            paramLabel = "C",
            order = 85,
            description = "sgd: clip a row's gradient at C times the usual size.")
    private @Nullable Double clip;

    SgdSettings settings() {
        try {
            return new GivenOptions<>(SgdSettings.defaults())
                    .and(batch, SgdSettings::batch)
                    .and(step, SgdSettings::step)
                    .and(schedule, SgdSettings::schedule)
                    .and(averaging, SgdSettings::averaging)
                    .and(momentum, SgdSettings::momentum)
                    .and(clip, SgdSettings::clip)
                    .value();
        } catch (IllegalArgumentException e) {
            throw new InputException("for sgd, " + e.getMessage());
        }
    }
}
