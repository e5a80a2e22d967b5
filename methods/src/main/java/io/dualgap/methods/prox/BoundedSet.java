package io.dualgap.methods.prox;

import io.dualgap.methods.linalg.Vectors;

/** A compact convex set, over which a linear function is easily minimised. */
public interface BoundedSet extends ProxTerm {
    /** A point of the set that minimises slope · x. */
    double[] vertex(double[] slope);

    /** The greatest distance between two of its points, or more. */
    double diameter();

    @Override
    default double least(double[] slope) {
        return Vectors.dot(slope, vertex(slope));
    }
}
