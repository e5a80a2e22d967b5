package io.dualgap.methods.localupdate;

import io.dualgap.methods.finitesum.Block;
import io.dualgap.methods.finitesum.Metric;
import io.dualgap.methods.finitesum.RowModel;
import java.io.Serializable;
import java.util.Arrays;

/**
 * What ADMM and dual coordinate ascent keep on a shard.
 *
 * @param alphas each row's dual variables
 * @param image Σ ω α a
 * @param curvature the shard's metric, built from each row's stiffness
 */
record Duals(double[] alphas, double[] image, double[] stiffness, Metric curvature) implements Serializable {
    /** A stiffness changes by at most this factor at a time, since the point that it is measured at may be wild. */
    private static final double MAX_CHANGE = 3;

    /** The duals that agree with a point: the loss's slopes there. */
    static Duals at(Block block, RowModel model, double[] point, boolean dense) {
        RowModel.Linearisation linear = model.linearise(block, point);
        return new Duals(
                linear.slopes(),
                model.sum(block, linear.slopes()).image(),
                linear.stiffness(),
                Metric.of(block, linear.stiffness(), model.columns(), dense));
    }

    Duals remeasured(Block block, RowModel model, double[] point) {
        double[] next = model.linearise(block, point).stiffness();
        Arrays.setAll(
                next, row -> Math.max(stiffness[row] / MAX_CHANGE, Math.min(stiffness[row] * MAX_CHANGE, next[row])));
        return new Duals(alphas, image, next, Metric.of(block, next, model.columns(), curvature.dense()));
    }
}
