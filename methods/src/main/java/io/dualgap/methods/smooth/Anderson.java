package io.dualgap.methods.smooth;

import io.dualgap.methods.linalg.Cholesky;
import io.dualgap.methods.linalg.SymmetricMatrix;
import io.dualgap.methods.linalg.Vectors;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * Anderson's extrapolation of a fixed-point map, given the products of its latest residuals. The caller keeps the
 * vectors, wherever they are.
 */
public final class Anderson {
    private static final double RIDGE = 1e-10;

    /** Each residual's products with those up to it, the oldest first. */
    private final List<double[]> products = new ArrayList<>();

    public int size() {
        return products.size();
    }

    /** Takes a new residual's products with all that are kept, and last with itself. */
    public void add(double[] newProducts) {
        products.add(newProducts);
    }

    /** Forgets all but the latest few. */
    public void keep(int count) {
        int dropped = size() - count;
        products.subList(0, dropped).clear();
        products.replaceAll(row -> Arrays.copyOfRange(row, dropped, row.length));
    }

    /** The weights, summing to 1, under which the residuals most nearly cancel. */
    public double[] weights() {
        SymmetricMatrix gram = new SymmetricMatrix(size(), Vectors.concat(products.toArray(double[][]::new)));
        double[] weights = Cholesky.of(gram.plusDiagonal(RIDGE, gram.diagonal()))
                .map(factor -> factor.solve(Vectors.filled(size(), 1)))
                .filter(Vectors::isFinite)
                .orElse(Vectors.unit(size(), size() - 1));
        return Vectors.times(1 / Vectors.sum(weights), weights);
    }
}
