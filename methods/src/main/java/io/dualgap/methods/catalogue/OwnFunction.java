package io.dualgap.methods.catalogue;

import io.dualgap.methods.constrained.ConstrainedProblem;
import io.dualgap.methods.smooth.SampledProblem;

/** A caller's own function, with the geometry, constraints and samples that were declared for it. */
public interface OwnFunction extends ConstrainedProblem, SampledProblem {
    boolean hasSamples();
}
