package io.dualgap.methods.finitesum;

import io.dualgap.methods.linalg.Rows;
import io.dualgap.methods.linalg.Vectors;
import io.dualgap.methods.loss.RowLoss;
import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Minimises a shard's loss plus a quadratic in a metric M, by exact steps on one row's dual variables at a time. The
 * local point x moves with them: a change δ in row i's duals moves it by −ωᵢ δ M⁻¹aᵢ.
 */
final class LocalAscent {
    /** Epochs end once one gains this little beside the first. */
    private static final double ENOUGH = 1e-4;

    private final Block block;
    private final RowLoss loss;
    private final int columns;
    private final double[] inverseDiagonal;

    /** The rows of M⁻¹, if M is dense. */
    private final double @Nullable [][] inverse;

    LocalAscent(Block block, RowLoss loss, Metric metric) {
        this.block = block;
        this.loss = loss;
        this.columns = metric.size();
        UnaryOperator<double[]> solver = metric.solver();
        this.inverseDiagonal = metric.dense() ? new double[0] : solver.apply(Vectors.filled(columns, 1));
        this.inverse = !metric.dense()
                ? null
                : IntStream.range(0, columns)
                        .mapToObj(j -> solver.apply(Vectors.unit(columns, j)))
                        .toArray(double[][]::new);
    }

    /** Improves {@code alphas} and {@code x} in place, and returns the number of rows visited. */
    double run(double[] alphas, double[] x, SplittableRandom random) {
        int width = loss.width();
        int[] order = IntStream.range(0, block.size())
                .filter(row -> block.weights()[row] > 0)
                .toArray();
        double[] reach = new double[block.size()];
        double[] image = new double[columns];
        for (int row : order) {
            reach[row] = block.weights()[row] * reach(row);
        }
        double[] z = new double[width];
        double[] alpha = new double[width];
        double[] change = new double[width];
        double costOfEntry = inverse == null ? width : columns / 16.0 + width;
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
                    move(row, change, x, image);
                    gain += squared * reach[row] / block.weights()[row];
                }
            }
            firstGain = epoch == 1 ? gain : firstGain;
            if (epoch == epochs || gain <= ENOUGH * firstGain) {
                return (double) epoch * order.length;
            }
        }
    }

    /** aᵀM⁻¹a. */
    private double reach(int row) {
        Rows rows = block.rows();
        if (inverse == null) {
            return rows.dotSquares(row, inverseDiagonal);
        }
        double sum = 0;
        for (int start = rows.start(row), end = rows.start(row + 1), e = start; e < end; e++) {
            sum += rows.values()[e] * rows.dot(row, inverse[rows.column(start, e)]);
        }
        return Math.max(0, sum);
    }

    /** x += M⁻¹a ⊗ change. */
    private void move(int row, double[] change, double[] x, double[] image) {
        Rows rows = block.rows();
        double[] values = rows.values();
        int width = change.length;
        int start = rows.start(row);
        int end = rows.start(row + 1);
        if (inverse == null) {
            for (int e = start; e < end; e++) {
                int j = rows.column(start, e);
                for (int c = 0; c < width; c++) {
                    x[j * width + c] += change[c] * values[e] * inverseDiagonal[j];
                }
            }
            return;
        }
        Arrays.fill(image, 0);
        for (int e = start; e < end; e++) {
            Vectors.addScaled(image, values[e], inverse[rows.column(start, e)]);
        }
        for (int c = 0; c < width; c++) {
            for (int j = 0; j < columns; j++) {
                x[j * width + c] += change[c] * image[j];
            }
        }
    }
}
