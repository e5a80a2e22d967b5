package io.dualgap.methods.sparse;

import io.dualgap.methods.Iterate;
import io.dualgap.methods.Problem;
import io.dualgap.methods.prox.Box;

/** A problem that one process holds whole, and whose gradient can be kept up to date. */
public interface SparseProblem extends Problem {
    SparseGradient gradientAt(double[] point);

    /** The bounds on each coordinate, which may be infinite. */
    Box bounds();

    /** One round. */
    Iterate certify(double[] point);
}
