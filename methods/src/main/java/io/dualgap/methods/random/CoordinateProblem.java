package io.dualgap.methods.random;

import io.dualgap.methods.Method;
import io.dualgap.methods.Problem;

/** A problem that {@link AcceleratedCoordinates} can run on. Its traits say from which sides. */
public interface CoordinateProblem extends Problem {
    default Method.Run onPrimal(long seed) {
        throw new UnsupportedOperationException("the problem has no primal coordinates");
    }

    Method.Run onDual(long seed);
}
