package io.dualgap.methods.random;

import io.dualgap.methods.Method;
import io.dualgap.methods.Problem;

/** A problem on whose dual {@link AcceleratedCoordinates} can run. */
public interface DualCoordinateProblem extends Problem {
    Method.Run onDual(long seed);
}
