package io.dualgap.estimate;

import io.dualgap.text.Choices;
import io.dualgap.traffic.linkload.Criterion;

/** What an estimate minimises, over demands x ≥ 0 with prior g, routing matrix A and readings b. */
public enum Model {
    /** The most accurate model that the input allows. */
    AUTO,
    /** The prior g itself. */
    GRAVITY,
    /** Σ (x − g)² / g, subject to the readings. */
    TOMOGRAVITY,
    /** Minimal mutual information: Σ x ln(x / g) − x + g, subject to the readings. */
    MMI,
    /** As {@link #MMI}, with each pair's level and variability learned from the series of loads, or from history. */
    TEMPORAL,
    /** (L / 2) ‖Ax − b‖² + (μ / 2) ‖x − g‖², with load weight L and prior weight μ. */
    LEAST_SQUARES,
    /** (L / 2) ‖Ax − b‖² + μ Σ x ln(x / g) over Σ x = 1, with x, g and b as shares of the total traffic. */
    SIMPLEX_ENTROPY;

    /** The spelling on the command line. */
    String label() {
        return Choices.label(this);
    }

    /** Whether it may learn a prior, from the loads or from history. */
    boolean learns() {
        return this == AUTO || this == TEMPORAL;
    }

    Criterion criterion() {
        return switch (this) {
            case GRAVITY -> Criterion.PRIOR;
            case TOMOGRAVITY -> Criterion.CHI_SQUARE;
            case AUTO, MMI -> Criterion.ENTROPY;
            case TEMPORAL -> Criterion.DISPERSED_ENTROPY;
            case LEAST_SQUARES -> Criterion.LEAST_SQUARES;
            case SIMPLEX_ENTROPY -> Criterion.SIMPLEX_ENTROPY;
        };
    }
}
