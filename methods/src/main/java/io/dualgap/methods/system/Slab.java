package io.dualgap.methods.system;

import io.dualgap.methods.linalg.SparseRows;
import io.dualgap.methods.linalg.SymmetricMatrix;
import io.dualgap.methods.linalg.Vectors;
import io.dualgap.methods.shard.LocalShards;
import io.dualgap.methods.shard.Shards;
import java.io.Serializable;

/**
 * Consecutive rows of a matrix, or consecutive columns.
 *
 * @param first the number of the first
 * @param data the stretch of each of the problem's vectors that goes with them
 */
public record Slab(int first, SparseRows vectors, double[][] data) implements Serializable {
    /** All the vectors of slabs in this process. */
    static SparseRows whole(Shards<Slab> slabs) {
        return SparseRows.stacked(
                LocalShards.all(slabs).stream().map(Slab::vectors).toList());
    }

    int size() {
        return vectors.rows();
    }

    /** One round: each vector's product with x. */
    static double[] products(Shards<Slab> slabs, double[] x) {
        return slabs.join(x, (slab, sent) -> slab.vectors.times(sent));
    }

    /** One round: the diagonal of a square matrix. */
    static double[] diagonal(Shards<Slab> slabs) {
        return slabs.join(slab -> Vectors.of(slab.size(), k -> slab.vectors.entry(k, slab.first + k)));
    }

    /** One round: Σ weights[k] · vector k. */
    static double[] combination(Shards<Slab> slabs, int length, double[] weights) {
        return slabs.sum(weights, (slab, sent) -> {
            double[] sum = new double[length];
            for (int k = 0; k < slab.size(); k++) {
                slab.vectors.addTo(k, sent[slab.first + k], sum);
            }
            return sum;
        });
    }

    /** One round: the rows of a symmetric matrix, made dense. */
    static SymmetricMatrix symmetric(Shards<Slab> slabs, int size) {
        return slabs.sum(slab -> {
            SparseRows own = slab.vectors;
            SymmetricMatrix matrix = SymmetricMatrix.zeros(size);
            for (int k = 0; k < slab.size(); k++) {
                for (int entry = own.start(k); entry < own.start(k + 1); entry++) {
                    int column = own.columns()[entry];
                    matrix.add(slab.first + k, column, column <= slab.first + k ? own.values()[entry] : 0);
                }
            }
            return matrix;
        });
    }

    /** One round: the sum of the vectors' squares, entry by entry. */
    static double[] squares(Shards<Slab> slabs, int length) {
        return slabs.sum(slab -> {
            double[] sum = new double[length];
            for (int k = 0; k < slab.size(); k++) {
                slab.vectors.addSquaresTo(k, 1, sum);
            }
            return sum;
        });
    }

    /** One round: the vectors' largest size, entry by entry. */
    static double[] reach(Shards<Slab> slabs, int length) {
        return slabs.max(slab -> {
            double[] largest = new double[length];
            for (int k = 0; k < slab.size(); k++) {
                slab.vectors.raiseToSizes(k, largest);
            }
            return largest;
        });
    }
}
