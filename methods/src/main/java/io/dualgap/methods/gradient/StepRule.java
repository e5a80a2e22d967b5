package io.dualgap.methods.gradient;

import io.dualgap.methods.smooth.Evaluation;
import java.util.Optional;

/** Chooses how far to go along a direction of descent. One instance serves one run, and may remember its steps. */
@FunctionalInterface
public interface StepRule {
    /** Returns nothing if no step helps. */
    Optional<Evaluation> along(Evaluation from, double[] direction);
}
