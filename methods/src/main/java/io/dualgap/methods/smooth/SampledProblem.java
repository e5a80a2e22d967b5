package io.dualgap.methods.smooth;

import java.util.SplittableRandom;

/** A problem with a cheap, unbiased estimate of its gradient. */
public interface SampledProblem extends SmoothProblem {
    /** D, a bound on one estimate's mean square error. */
    double variance();

    /** The mean of a batch of independent estimates. */
    double[] sample(double[] point, long batch, SplittableRandom random);
}
