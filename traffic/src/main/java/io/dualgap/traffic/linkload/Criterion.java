package io.dualgap.traffic.linkload;

/** What a slot's demands minimise. The public {@code Model} states each in full. */
public enum Criterion {
    /** Nothing: the demands are the prior. */
    PRIOR,
    CHI_SQUARE,
    ENTROPY,
    /** With each pair's term divided by its dispersion. */
    DISPERSED_ENTROPY,
    LEAST_SQUARES,
    SIMPLEX_ENTROPY;

    /** Whether the balance of readings and prior is set by weights, not by the readings' noise. */
    public boolean isWeighted() {
        return this == LEAST_SQUARES || this == SIMPLEX_ENTROPY;
    }
}
