package io.dualgap.methods.random;

import io.dualgap.methods.Method;

/** A problem on whose variables, and on whose dual's, {@link AcceleratedCoordinates} can run. */
public interface CoordinateProblem extends DualCoordinateProblem {
    Method.Run onPrimal(long seed);
}
