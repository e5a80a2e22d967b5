package io.dualgap.methods.finitesum;

import io.dualgap.methods.linalg.Vectors;
import io.dualgap.methods.loss.RowLoss;
import io.dualgap.methods.shard.Packet;
import java.io.Serializable;

/** The loss and the number of columns: what a shard needs to know of the problem, with the passes that use no more. */
record RowModel(RowLoss loss, int columns) implements Serializable {
    /** What a pass sums beside the loss and its gradient. */
    enum Extra {
        NOTHING,
        DIAGONAL_METRIC,
        DENSE_METRIC,
        HESSIAN
    }

    int width() {
        return loss.width();
    }

    int dimension() {
        return columns * width();
    }

    /** The loss, 1 if any row's loss does not vanish along w, the {@link DualSums}, and the extra. */
    double[] evaluate(Block block, double[] w, Extra extra) {
        double[] z = new double[width()];
        double[] slope = new double[width()];

        double[] scalars = new double[2];
        double[] stiffness = new double[extra == Extra.NOTHING ? 0 : block.size()];
        DualSums sums = new DualSums(dimension(), width());
        for (int row = 0; row < block.size(); row++) {
            double weight = block.weights()[row];
            if (weight == 0) {
                continue;
            }
            double y = block.labels()[row];
            block.rows().dot(row, w, z);
            double value = loss.value(z, y, slope);
            scalars[0] += weight * value;
            scalars[1] += scalars[1] == 0 && loss.recession(z, y) <= 0 ? 1 : 0;
            sums.add(block, row, loss, slope, Vectors.dot(slope, z) - value, z);
            if (extra == Extra.HESSIAN) {
                stiffness[row] = weight * loss.curvature(z, y, slope);
            } else if (extra != Extra.NOTHING) {
                stiffness[row] = loss.stiffness(z, y, slope);
            }
        }
        double[] more = switch (extra) {
            case NOTHING -> stiffness;
            case HESSIAN -> block.rows().gram(stiffness, columns).packed();
            default ->
                Metric.of(block, stiffness, columns, extra == Extra.DENSE_METRIC)
                        .entries();
        };
        return Packet.of(scalars, sums.pack(), more);
    }

    /** The loss's Hessian at w, times v. */
    double[] hessianTimes(Block block, double[] w, double[] v) {
        double[] z = new double[width()];
        double[] slope = new double[width()];
        double[] along = new double[width()];
        double[] product = new double[dimension()];
        for (int row = 0; row < block.size(); row++) {
            block.rows().dot(row, w, z);
            block.rows().dot(row, v, along);
            loss.value(z, block.labels()[row], slope);
            loss.curve(z, block.labels()[row], slope, along);
            block.rows().addTo(row, block.weights()[row], along, product);
        }
        return product;
    }

    /** Every row's predictions, slopes and stiffness at a point. */
    record Linearisation(double[] predictions, double[] slopes, double[] stiffness) {}

    Linearisation linearise(Block block, double[] w) {
        int width = width();
        Linearisation all = new Linearisation(
                new double[block.size() * width], new double[block.size() * width], new double[block.size()]);
        double[] z = new double[width];
        double[] slope = new double[width];
        for (int row = 0; row < block.size(); row++) {
            if (block.weights()[row] > 0) {
                block.rows().dot(row, w, z);
                loss.value(z, block.labels()[row], slope);
                all.stiffness[row] = loss.stiffness(z, block.labels()[row], slope);
                System.arraycopy(z, 0, all.predictions, row * width, width);
                System.arraycopy(slope, 0, all.slopes, row * width, width);
            }
        }
        return all;
    }

    /** Sums dual variables that a method keeps, {@link #width()} of them a row. */
    DualSums sum(Block block, double[] alphas) {
        double[] alpha = new double[width()];
        DualSums sums = new DualSums(dimension(), width());
        for (int row = 0; row < block.size(); row++) {
            if (block.weights()[row] > 0) {
                System.arraycopy(alphas, row * alpha.length, alpha, 0, alpha.length);
                sums.add(block, row, loss, alpha, loss.conjugate(alpha, block.labels()[row]), null);
            }
        }
        return sums;
    }
}
