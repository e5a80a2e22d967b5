package io.dualgap.methods.catalogue;

import io.dualgap.SolveSettings;
import io.dualgap.methods.split.SplitTuning;
import java.io.Serializable;

/** What the methods take from a solve's settings. */
public record Tuning(double tolerance, SplitTuning split) implements Serializable {
    public static Tuning of(double tolerance, long seed) {
        return new Tuning(tolerance, SplitTuning.of(seed));
    }

    public static Tuning of(SolveSettings settings) {
        return new Tuning(settings.tolerance(), new SplitTuning(settings.split(), settings.sgd(), settings.seed()));
    }

    public long seed() {
        return split.seed();
    }
}
