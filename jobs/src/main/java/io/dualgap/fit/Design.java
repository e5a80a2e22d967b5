package io.dualgap.fit;

import io.dualgap.InputException;
import io.dualgap.methods.finitesum.Block;
import io.dualgap.methods.linalg.Vectors;
import io.dualgap.methods.shard.Packet;
import io.dualgap.partitioning.SparkShards;

/**
 * The examples as shards of a finite sum.
 *
 * @param means Σ ω a for each column, after centring
 * @param meanSquares Σ ω a²
 */
record Design(SparkShards<Block> shards, Preparation preparation, Census census, double[] means, double[] meanSquares)
        implements AutoCloseable {

    static Design of(SparkShards<Block> shards, Preparation preparation, Census census, String name) {
        int columns = preparation.columns().size();
        Packet sums = new Packet(shards.sum(new double[0], (block, none) -> {
            double[] first = new double[columns];
            double[] second = new double[columns];
            for (int row = 0; row < block.size(); row++) {
                block.rows().addTo(row, block.weights()[row], first);
                block.rows().addSquaresTo(row, block.weights()[row], second);
            }
            return Packet.of(first, second);
        }));
        Design design = new Design(shards, preparation, census, sums.take(columns), sums.takeRest());
        InputException.require(
                Vectors.isFinite(design.meanSquares), name + ": a feature is too large to square; rescale it");
        return design;
    }

    int columns() {
        return means.length;
    }

    /** A column's standard deviation, or 1 if it is constant. */
    double deviation(int column) {
        double variance = meanSquares[column] - means[column] * means[column];
        return variance > 1e-14 * meanSquares[column] ? Math.sqrt(variance) : 1;
    }

    @Override
    public void close() {
        shards.close();
    }
}
