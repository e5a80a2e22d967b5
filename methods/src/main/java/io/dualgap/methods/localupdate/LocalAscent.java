package io.dualgap.methods.localupdate;

import io.dualgap.methods.finitesum.Block;
import io.dualgap.methods.finitesum.Metric;
import io.dualgap.methods.linalg.Rows;
import io.dualgap.methods.linalg.Vectors;
import io.dualgap.methods.loss.RowLoss;
import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;

/**
 * Minimises a shard's loss plus a quadratic in a metric M, by exact steps on one row's dual variables at a time. The
 * local point x moves with them: a change δ in row i's duals moves it by −ωᵢ δ M⁻¹aᵢ.
 */
final class LocalAscent {
    /** Epochs end once one gains this little beside the first. */
    private static final double ENOUGH = 1e-4;

    private final Block block;
    private final RowLoss loss;
    private final Inverse inverse;

    LocalAscent(Block block, RowLoss loss, Metric metric) {
        this.block = block;
        this.loss = loss;
        int columns = metric.size();
        UnaryOperator<double[]> solver = metric.solver();
        this.inverse = metric.dense()
                ? new Dense(
                        IntStream.range(0, columns)
                                .mapToObj(j -> solver.apply(Vectors.unit(columns, j)))
                                .toArray(double[][]::new),
                        new double[columns])
                : new Diagonal(solver.apply(Vectors.filled(columns, 1)));
    }

    /** Improves {@code alphas} and {@code x} in place, and returns the number of rows visited. */
    double improve(double[] alphas, double[] x, SplittableRandom random) {
        int width = loss.width();
        int[] order = Vectors.where(block.size(), row -> block.weights()[row] > 0);
        double[] reach = new double[block.size()];

        for (int row : order) {
            reach[row] = block.weights()[row] * inverse.reach(block.rows(), row);
        }
        double[] z = new double[width];
        double[] alpha = new double[width];
        double[] change = new double[width];
        double costOfEntry = inverse.costOfEntry() + width;
        int epochs = LocalWork.epochs(block.rows().entries() * costOfEntry + 20.0 * width * block.size(), 4);
        double firstGain = 0;
        for (int epoch = 1; ; epoch++) {
            LocalWork.shuffle(order, random);
            double gain = 0;
            for (int row : order) {
                block.rows().dot(row, x, z);
                System.arraycopy(alphas, row * width, alpha, 0, width);
                loss.ascend(z, block.labels()[row], reach[row], alpha);
                double squared = 0;
                for (int c = 0; c < width; c++) {
                    change[c] = block.weights()[row] * (alphas[row * width + c] - alpha[c]);
                    alphas[row * width + c] = alpha[c];
                    squared += change[c] * change[c];
                }
                if (squared > 0) {
                    inverse.move(block.rows(), row, change, x);
                    gain += squared * reach[row] / block.weights()[row];
                }
            }
            firstGain = epoch == 1 ? gain : firstGain;
            if (epoch == epochs || gain <= ENOUGH * firstGain) {
                return (double) epoch * order.length;
            }
        }
    }

    /** M⁻¹, as it acts on a row a. */
    private interface Inverse {
        /** The work for each of a's entries, beyond that of the prediction. */
        double costOfEntry();

        /** aᵀM⁻¹a. */
        double reach(Rows rows, int row);

        /** x += M⁻¹a ⊗ change. */
        void move(Rows rows, int row, double[] change, double[] x);
    }

    private record Diagonal(double[] entries) implements Inverse {
        @Override
        public double costOfEntry() {
            return 0;
        }

        @Override
        public double reach(Rows rows, int row) {
            return rows.dotSquares(row, entries);
        }

        @Override
        public void move(Rows rows, int row, double[] change, double[] x) {
            double[] values = rows.values();
            for (int start = rows.start(row), end = rows.start(row + 1), e = start; e < end; e++) {
                int j = rows.column(start, e);
                for (int c = 0; c < change.length; c++) {
                    x[j * change.length + c] += change[c] * values[e] * entries[j];
                }
            }
        }
    }

    /** @param image room for M⁻¹a */
    private record Dense(double[][] entries, double[] image) implements Inverse {
        @Override
        public double costOfEntry() {
            return entries.length / 16.0;
        }

        @Override
        public double reach(Rows rows, int row) {
            double sum = 0;
            for (int start = rows.start(row), end = rows.start(row + 1), e = start; e < end; e++) {
                sum += rows.values()[e] * rows.dot(row, entries[rows.column(start, e)]);
            }
            return Math.max(0, sum);
        }

        @Override
        public void move(Rows rows, int row, double[] change, double[] x) {
            double[] values = rows.values();
            Arrays.fill(image, 0);
            for (int start = rows.start(row), end = rows.start(row + 1), e = start; e < end; e++) {
                Vectors.addScaled(image, values[e], entries[rows.column(start, e)]);
            }
            for (int c = 0; c < change.length; c++) {
                for (int j = 0; j < image.length; j++) {
                    x[j * change.length + c] += change[c] * image[j];
                }
            }
        }
    }
}
