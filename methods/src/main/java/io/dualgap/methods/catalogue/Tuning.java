package io.dualgap.methods.catalogue;

import io.dualgap.SolveSettings;
import io.dualgap.methods.SgdSettings;
import java.io.Serializable;

/** What the methods take from a solve's settings. */
public record Tuning(double tolerance, long seed, SgdSettings sgd) implements Serializable {
    public static Tuning of(double tolerance, long seed) {
        return new Tuning(tolerance, seed, SgdSettings.defaults());
    }

    public static Tuning of(SolveSettings settings) {
        return new Tuning(settings.tolerance(), settings.seed(), settings.sgd());
    }
}
