package io.dualgap.methods.sparse;

import io.dualgap.methods.Iterate;
import io.dualgap.methods.Problem;

/** A problem that one process holds whole, and whose gradient can be kept up to date. */
public interface SparseProblem extends Problem {
    SparseGradient gradientAt(double[] point);

    /** One round. */
    Iterate certify(double[] point);
}
