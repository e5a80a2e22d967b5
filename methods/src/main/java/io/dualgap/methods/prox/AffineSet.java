package io.dualgap.methods.prox;

import io.dualgap.methods.linalg.Vectors;
import org.apache.commons.math3.linear.Array2DRowRealMatrix;
import org.apache.commons.math3.linear.RealMatrix;
import org.apache.commons.math3.linear.SingularValueDecomposition;

/** Ax = b, for a small dense A whose rows may depend on one another. */
public final class AffineSet implements ProxTerm {
    private final RealMatrix a;
    private final RealMatrix pseudoInverse;
    private final double[] b;

    public AffineSet(double[][] rows, double[] b) {
        this.a = new Array2DRowRealMatrix(rows);
        this.pseudoInverse = new SingularValueDecomposition(a).getSolver().getInverse();
        this.b = b.clone();
        if (Vectors.norm(Vectors.minus(a.operate(pseudoInverse.operate(b)), b)) > 1e-9 * Vectors.norm(b)) {
            throw new IllegalArgumentException("no point meets Ax = b");
        }
    }

    @Override
    public double[] prox(double[] point, double step) {
        return Vectors.minus(point, pseudoInverse.operate(Vectors.minus(a.operate(point), b)));
    }
}
