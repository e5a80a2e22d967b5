package io.dualgap.methods.split;

import io.dualgap.methods.Problem;

/** A problem that is a sum over its shards. */
public interface SplitProblem extends Problem {
    /** The sum, posed for a run from a point. That may cost rounds. */
    Split<?> splitAt(double[] point);
}
