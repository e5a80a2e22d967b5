package io.dualgap.traffic.prior;

import io.dualgap.methods.linalg.Cholesky;
import io.dualgap.methods.linalg.SparseRows;
import io.dualgap.methods.linalg.SymmetricMatrix;
import io.dualgap.methods.linalg.Vectors;
import io.dualgap.traffic.pairs.PairShard;
import java.util.stream.IntStream;

/** M = Σ⁻¹, formed whole. */
record DensePrecision(int allRows, boolean noisy) implements Precision<double[]> {
    /** Keeps Σ positive definite in floating point, as conservation leaves it singular but for the noise. */
    private static final double RIDGE = 1e-8;

    @Override
    public double[] moments(PairShard shard, double[][] variances, long step) {
        SymmetricMatrix covariance = SymmetricMatrix.zeros(allRows);
        for (int k = 0; k < variances.length; k++) {
            SparseRows columns = shard.columns(k);
            for (int origin = 0; origin < columns.rows(); origin++) {
                columns.addOuterProductTo(origin, variances[k][origin], covariance);
            }
        }
        return covariance.packed();
    }

    @Override
    public double[] rowVariances(double[] moments) {
        return Vectors.of(allRows, row -> moments[SymmetricMatrix.position(row, row)]);
    }

    @Override
    public Weights weights(double[] moments, int[] rows, double[] noise, long step) {
        SymmetricMatrix inverse = Cholesky.of(new SymmetricMatrix(allRows, moments)
                        .select(rows)
                        .plusDiagonal(1, Vectors.plus(noise, RIDGE, Vectors.select(rowVariances(moments), rows))))
                .orElseThrow()
                .inverse();
        SymmetricMatrix overAll = SymmetricMatrix.zeros(allRows);
        for (int i = 0; i < rows.length; i++) {
            for (int j = 0; j <= i; j++) {
                overAll.add(rows[i], rows[j], inverse.get(i, j));
            }
        }
        double unseen = noisy
                ? 0
                : IntStream.range(0, rows.length)
                        .mapToDouble(i -> inverse.get(i, i) * noise[i])
                        .sum();
        return new Weights(inverse::times, rows.length - unseen, expectedSquares(allRows, overAll.packed()));
    }

    private static ExpectedSquares expectedSquares(int size, double[] packed) {
        return shard -> k -> {
            SymmetricMatrix inverse = new SymmetricMatrix(size, packed);
            SparseRows columns = shard.columns(k);
            return Vectors.of(columns.rows(), origin -> columns.quadraticForm(origin, inverse));
        };
    }

    @Override
    public int passes() {
        return 2;
    }
}
