package io.dualgap.methods.minimize;

/** The geometry in which {@code mirror}, {@code triangle} and their kin measure steps. */
public enum Distance {
    EUCLIDEAN,
    /** Relative entropy and the 1-norm, on the simplex. */
    ENTROPY,
    /** A p-norm with p just above 1, on the simplex or with no set. Unlike the entropy, it allows restarts. */
    P_NORM
}
