package io.dualgap.traffic.learning;

import io.dualgap.methods.linalg.Cholesky;
import io.dualgap.methods.linalg.SparseRows;
import io.dualgap.methods.linalg.SymmetricMatrix;
import io.dualgap.methods.linalg.Vectors;
import io.dualgap.traffic.pairs.PairShard;
import java.util.function.IntFunction;

/**
 * M = Σ⁻¹, formed whole.
 *
 * @param noisy whether the changes show the noise that Σ is given
 */
record DensePrecision(int allRows, boolean noisy) implements Precision<double[]> {
    /** Keeps Σ positive definite in floating point, as conservation leaves it singular but for the noise. */
    private static final double RIDGE = 1e-8;

    /** The arithmetic of the inversions in one step. */
    private static final double MAX_WORK = 5e8;

    @Override
    public double[] moments(PairShard shard, IntFunction<double[]> variances, long stream) {
        SymmetricMatrix covariance = SymmetricMatrix.zeros(allRows);
        for (int k = 0; k < shard.destinations(); k++) {
            SparseRows columns = shard.columns(k);
            double[] own = variances.apply(k);
            for (int origin = 0; origin < columns.rows(); origin++) {
                columns.addOuterProductTo(origin, own[origin], covariance);
            }
        }
        return covariance.packed();
    }

    @Override
    public double[] rowVariances(double[] moments) {
        return Vectors.of(allRows, row -> moments[SymmetricMatrix.position(row, row)]);
    }

    @Override
    public Weights weights(double[] moments, int[] rows, double[] noise, long stream) {
        Cholesky factor = factor(moments, rows, noise);
        SymmetricMatrix inverse = factor.inverse();
        double[] unseen =
                Vectors.plus(Vectors.times(noisy ? 0 : 1, noise), RIDGE, Vectors.select(rowVariances(moments), rows));
        double distance = rows.length - Vectors.dot(inverse.diagonal(), unseen);
        return new Weights(factor, distance, () -> 1 / distance, expectedSquares(inverse.scatter(rows, allRows)));
    }

    private Cholesky factor(double[] moments, int[] rows, double[] noise) {
        SymmetricMatrix covariance = new SymmetricMatrix(allRows, moments).select(rows);
        return Cholesky.of(covariance.plusDiagonal(1, Vectors.plus(noise, RIDGE, covariance.diagonal())))
                .orElseThrow();
    }

    /** The trace of M Σ, in which the ridge alone holds up each row that depends on others. */
    @Override
    public int rank(double[] moments, int[] rows) {
        double[] inverse =
                factor(moments, rows, new double[rows.length]).inverse().diagonal();
        return (int) Math.round(
                rows.length - RIDGE * Vectors.dot(inverse, Vectors.select(rowVariances(moments), rows)));
    }

    @Override
    public int maxStretches() {
        return (int) (MAX_WORK / Math.pow(allRows, 3));
    }

    private static ExpectedSquares expectedSquares(SymmetricMatrix inverse) {
        return shard -> k -> {
            SparseRows columns = shard.columns(k);
            return Vectors.of(columns.rows(), origin -> columns.quadraticForm(origin, inverse));
        };
    }

    @Override
    public int passes() {
        return 2;
    }
}
