package io.dualgap.traffic.linkload;

import io.dualgap.methods.linalg.Basis;
import io.dualgap.methods.linalg.Vectors;
import java.util.Arrays;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * The latest preconditioner of an entropy model, with the loads that it was built for. There the loads are the
 * Hessian's diagonal, so while they stay in proportion it serves later steps, and later slots. One instance serves one
 * thread.
 */
final class KeptPreconditioner {
    /**
     * Building anew saves no passes while the loads' changes, in logarithms, stay within this root mean square and this
     * extreme.
     */
    private static final double USUAL_DRIFT = 0.15;

    private static final double GREATEST_DRIFT = 1;

    private int[] rows = {};
    private double[] diagonal = {};
    private @Nullable Basis basis;

    /** The one that is kept, if it suits this diagonal of the Hessian; or else a new one. */
    Basis at(int[] newRows, double[] newDiagonal, Supplier<Basis> build) {
        if (basis != null && Arrays.equals(rows, newRows) && isNear(newDiagonal)) {
            return basis;
        }
        basis = build.get();
        rows = newRows;
        diagonal = newDiagonal;
        return basis;
    }

    private boolean isNear(double[] newDiagonal) {
        double[] drift = Vectors.map(Vectors.divide(newDiagonal, diagonal), Math::log);
        return Vectors.norm(drift) <= USUAL_DRIFT * Math.sqrt(drift.length)
                && Vectors.norm(drift, Double.POSITIVE_INFINITY) <= GREATEST_DRIFT;
    }
}
