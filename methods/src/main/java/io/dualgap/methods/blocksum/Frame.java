package io.dualgap.methods.blocksum;

import io.dualgap.methods.linalg.Basis;
import io.dualgap.methods.linalg.Vectors;
import java.io.Serializable;

/** Coordinates z about a point: x = origin + Wz. The basis is serialisable, since every shard works in them. */
public record Frame(double[] origin, Basis basis) implements Serializable {
    /** The problem's own coordinates. */
    static Frame own(int size) {
        return new Frame(new double[size], Basis.diagonal(Vectors.filled(size, 1)));
    }

    double[] original(double[] z) {
        return Vectors.plus(origin, 1, basis.pushForward(z));
    }
}
