package io.dualgap.methods.split;

import java.io.Serializable;
import java.util.Optional;

/**
 * One shard's part f of a sum, with the local work that each method asks of it. An instance serves one round.
 *
 * @param <E> what the parts sum to evaluate a point
 */
public interface Part<E extends Serializable> {
    /** The shard's position, which seeds its random order. */
    int index();

    E evaluate(double[] point);

    /** The same, where the dual variables that a method keeps may give a better bound. */
    default E evaluate(double[] point, double[] duals) {
        return evaluate(point);
    }

    /** An evaluation, and a bound on the diagonal of the curvature there. */
    record Stiff<E extends Serializable>(E sums, double[] stiffness) implements Serializable {}

    Stiff<E> evaluateAsAnchor(double[] point);

    Summands summands();

    /** The same part with as few summands as its local solver allows. */
    default Part<E> merged() {
        return this;
    }

    /** An estimate of f's Hessian, and whatever the part needs to revise it. */
    record Curvature(Metric metric, double[] bySummand) implements Serializable {}

    Curvature curvatureAt(double[] point, Optional<Curvature> last);

    /** What is worth working out once for many ascents in one metric. */
    double[] reach(Metric metric);

    /**
     * Moves toward the least of f(x) − u · x + ½ ‖x − x₀‖²_M, where u is the image of the duals as they are given. The
     * duals and x change in place, so that a change δ of the image moves x by −M⁻¹δ.
     *
     * @return the number of summands visited
     */
    double ascend(double[] duals, double[] x, Metric metric, double[] reach, LocalWork work);

    /** A point, with the penalty and all the parts' gradient and stiffness there. */
    record Anchor(double[] point, double[] lossGradient, double[] stiffness, Penalty penalty) implements Serializable {}

    /** The summands visited, and the part's share of the move from the anchor. */
    record Move(double visits, double[] share) implements Serializable {}

    /**
     * Runs SAGA on a stand-in for the whole sum: f, its share of the penalty, and a linear term that makes its gradient
     * at the anchor its share of the whole one. Shares go by stiffness.
     *
     * @param step a multiple of the safe one
     * @param damping the weight, relative to the stiffness, of a pull toward the anchor
     */
    Move saga(Anchor anchor, double step, double damping, LocalWork work);

    /** Runs mini-batch SGD from the anchor. {@code step} is a multiple of the safe one. */
    Move sgd(Anchor anchor, double step, LocalWork work);
}
