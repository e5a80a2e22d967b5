package io.dualgap.methods.localupdate;

import io.dualgap.methods.finitesum.Block;
import io.dualgap.methods.finitesum.Metric;
import io.dualgap.methods.finitesum.Penalty;
import io.dualgap.methods.finitesum.RowModel;
import io.dualgap.methods.linalg.Rows;
import io.dualgap.methods.linalg.Vectors;
import io.dualgap.methods.loss.RowLoss;
import io.dualgap.methods.prox.Lasso;
import java.io.Serializable;
import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * One shard's stand-in for the whole sum near an anchor w̃, laid out for stochastic steps that cost a row's nonzeros.
 *
 * <p>The shard owns the share pⱼ of column j that it has of the column's stiffness D. It minimises its own loss, its
 * shares of the penalty, and a linear term that makes its gradient at the anchor its share of the global one. So the
 * optimum is a fixed point however much shards differ. A column's terms are spread over the visits that touch it
 * (Pedregosa, Leblond and Lacoste-Julien, 2017), and a row is visited in proportion to its stiffness.
 */
final class LocalProblem {
    final Block block;
    final RowLoss loss;
    final int width;

    /** The local iterate. */
    final double[] w;

    final double[] anchor;
    final RowModel.Linearisation atAnchor;

    /** The shard's share of the gradient at the anchor, without the L2 and L1 terms. */
    final double[] gradient;

    /** The rows of one epoch, each as often as it is visited. */
    final int[] visits;

    /** The reciprocal of each row's visits in an epoch, and of each column's. */
    final double[] perRowVisit;

    final double[] perColumnVisit;

    /** The inverse of the diagonal metric in which steps are taken. */
    final double[] mobility;

    /** The greatest curvature of one visit's loss, in that metric. */
    final double smoothness;

    /** Each row's weight times its stiffness at the anchor. */
    private final double[] weighted;

    private final double[] shares;
    private final double[] pull;
    private final Penalty penalty;

    /** The anchor, with the whole sum's gradient of the loss and stiffness D there. */
    record Anchor(double[] point, double[] lossGradient, double[] stiffness, Penalty penalty) implements Serializable {}

    /** A shard's answer: the rows visited, and its share of the move from the anchor. */
    record Move(double visits, double[] share) implements Serializable {}

    /** @param damping the weight, relative to D, of a pull toward the anchor */
    LocalProblem(Block block, RowModel model, Anchor whole, double damping) {
        int columns = model.columns();
        this.anchor = whole.point;
        this.penalty = whole.penalty;
        this.block = block;
        this.loss = model.loss();
        this.width = model.width();

        this.w = anchor.clone();
        this.atAnchor = model.linearise(block, anchor);

        double[] stiffness =
                Metric.of(block, atAnchor.stiffness(), columns, false).entries();
        this.shares = new double[columns];
        this.mobility = new double[columns];
        this.pull = Vectors.times(damping, stiffness);
        for (int j = 0; j < columns; j++) {
            if (stiffness[j] > 0) {
                shares[j] = stiffness[j] / whole.stiffness[j];
                mobility[j] = 1 / (stiffness[j] + pull[j] + shares[j] * penalty.l2()[j]);
            }
        }
        this.gradient =
                Vectors.of(w.length, k -> shares[k / width] * (whole.lossGradient[k] - penalty.reward()[k / width]));

        this.weighted = Vectors.multiply(block.weights(), atAnchor.stiffness());
        double[] curvatures =
                Vectors.of(block.size(), row -> weighted[row] * block.rows().dotSquares(row, mobility));
        double typical = Vectors.sum(curvatures) / Math.max(1, block.size());
        int[] counts = Arrays.stream(curvatures)
                .mapToInt(curvature -> (int) Math.ceil(curvature / (1.2 * typical)))
                .toArray();
        this.visits = IntStream.range(0, counts.length)
                .flatMap(row -> IntStream.range(0, counts[row]).map(copy -> row))
                .toArray();
        this.perRowVisit = Vectors.at(counts, count -> count > 0 ? 1.0 / count : 0);
        this.smoothness =
                Arrays.stream(Vectors.multiply(curvatures, perRowVisit)).max().orElse(0);
        this.perColumnVisit = perColumnVisit(block.rows(), counts, columns);
    }

    private static double[] perColumnVisit(Rows rows, int[] counts, int columns) {
        double[] touches = new double[columns];
        for (int row = 0; row < counts.length; row++) {
            for (int start = rows.start(row), end = rows.start(row + 1), k = start; k < end; k++) {
                touches[rows.column(start, k)] += counts[row];
            }
        }
        return Vectors.map(touches, count -> count > 0 ? 1 / count : 0);
    }

    /** The linear term: the shard's share of the global gradient, less its own. */
    double[] driftCorrection() {
        return Vectors.minus(
                gradient,
                new RowModel(loss, mobility.length)
                        .sum(block, atAnchor.slopes())
                        .image());
    }

    /** Estimates the greatest curvature of the mean visit, by a few steps of the power method. */
    double meanSmoothness() {
        double[] vector = Vectors.map(mobility, Math::sqrt);
        double eigenvalue = 1;
        for (int step = 0; step < 2; step++) {
            double[] product = new double[vector.length];
            for (int row = 0; row < block.size(); row++) {
                block.rows().addTo(row, weighted[row] * block.rows().dot(row, vector), product);
            }
            double[] next = Vectors.multiply(mobility, product);
            double energy = Vectors.dot(vector, product);
            eigenvalue = energy > 0 ? Math.max(1, Vectors.dot(next, product) / energy) : 1;
            vector = next;
        }
        return eigenvalue / Math.max(1, visits.length);
    }

    int epochs(int least) {
        return LocalWork.epochs((block.rows().entries() + 10.0 * block.size()) * width, least);
    }

    /**
     * Writes the row's slope at the local iterate. A smooth loss is held to its stiffness at the anchor, which keeps a
     * fixed step safe where the curvature grows without bound.
     */
    void slope(int row, double[] z, double[] slope) {
        block.rows().dot(row, w, z);
        loss.value(z, block.labels()[row], slope);
        if (width == 1 && loss.isSmooth()) {
            double reach = atAnchor.stiffness()[row] * Math.abs(z[0] - atAnchor.predictions()[row]);
            double before = atAnchor.slopes()[row];
            slope[0] = Math.max(before - reach, Math.min(before + reach, slope[0]));
        }
    }

    /** Each column's proximal step for one visit, at a given step size. */
    final class Stepper {
        private static final int STRIDE = 5;

        /** For each column, side by side: the step, its part for one visit, the pull, the L1 cut, the L2 shrinkage. */
        private final double[] table = new double[STRIDE * mobility.length];

        Stepper(double stepSize) {
            for (int j = 0; j < mobility.length; j++) {
                double step = stepSize * mobility[j];
                double part = step * perColumnVisit[j];
                table[STRIDE * j] = step;
                table[STRIDE * j + 1] = part;
                table[STRIDE * j + 2] = part * pull[j];
                table[STRIDE * j + 3] = part * shares[j] * penalty.l1()[j];
                table[STRIDE * j + 4] = 1 / (1 + part * (pull[j] + shares[j] * penalty.l2()[j]));
            }
        }

        /** The next value of weight k of column j, given the row's own gradient and the linear term there. */
        double next(int j, int k, double ownGradient, double linear) {
            int at = STRIDE * j;
            double moved = w[k] - table[at] * ownGradient - table[at + 1] * linear + table[at + 2] * anchor[k];
            return Lasso.shrink(moved, table[at + 3]) * table[at + 4];
        }
    }

    Move moveTo(double[] end, int epochs) {
        return new Move(
                block.size() + (double) epochs * visits.length,
                Vectors.of(w.length, k -> shares[k / width] * (end[k] - anchor[k])));
    }
}
