package io.dualgap.methods.catalogue;

import io.dualgap.methods.SgdSettings;
import java.io.Serializable;

/** What the methods take from a solve's settings. */
public record Tuning(double tolerance, long seed, SgdSettings sgd, boolean sampled) implements Serializable {
    public static Tuning of(double tolerance, long seed, SgdSettings sgd) {
        return new Tuning(tolerance, seed, sgd, false);
    }
}
