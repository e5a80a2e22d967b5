package io.dualgap.methods.linalg;

import dev.ludovic.netlib.lapack.JavaLAPACK;
import dev.ludovic.netlib.lapack.LAPACK;
import java.util.Optional;
import org.netlib.util.intW;

/** The Cholesky factor of a positive definite matrix LLᵀ. As a basis it is L⁻ᵀ. */
public final class Cholesky implements Basis {
    /** The pure Java build gives the same bits on every machine; a native one would not. */
    private static final LAPACK ROUTINES = JavaLAPACK.getInstance();

    private final int size;
    private final double[] factor;

    private Cholesky(int size, double[] factor) {
        this.size = size;
        this.factor = factor;
    }

    /** Returns the factor, or nothing if the matrix is not positive definite in floating point. */
    public static Optional<Cholesky> of(SymmetricMatrix matrix) {
        double[] factor = matrix.packed().clone();
        intW info = new intW(0);
        ROUTINES.dpptrf("U", matrix.size(), factor, info);
        return info.val == 0 && Vectors.isFinite(factor)
                ? Optional.of(new Cholesky(matrix.size(), factor))
                : Optional.empty();
    }

    @Override
    public double[] pullBack(double[] gradient) {
        return halfSolve("T", gradient);
    }

    @Override
    public double[] pushForward(double[] move) {
        return halfSolve("N", move);
    }

    private double[] halfSolve(String transposed, double[] rightHandSide) {
        double[] solution = rightHandSide.clone();
        ROUTINES.dtptrs("U", transposed, "N", size, 1, factor, solution, Math.max(1, size), new intW(0));
        return solution;
    }

    public SymmetricMatrix inverse() {
        double[] inverse = factor.clone();
        ROUTINES.dpptri("U", size, inverse, new intW(0));
        return new SymmetricMatrix(size, inverse);
    }

    public double[] solve(double[] rightHandSide) {
        double[] solution = rightHandSide.clone();
        ROUTINES.dpptrs("U", size, 1, factor, solution, Math.max(1, size), new intW(0));
        return solution;
    }
}
