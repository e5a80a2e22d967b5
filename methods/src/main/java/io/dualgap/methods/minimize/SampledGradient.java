package io.dualgap.methods.minimize;

import java.util.SplittableRandom;

/** A random vector whose mean is the gradient. */
@FunctionalInterface
public interface SampledGradient {
    /** Takes all of its randomness from {@code random}, so that a seed repeats a run. */
    double[] sample(double[] x, SplittableRandom random);
}
