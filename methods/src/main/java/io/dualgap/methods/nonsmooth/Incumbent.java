package io.dualgap.methods.nonsmooth;

import io.dualgap.methods.smooth.Cut;
import io.dualgap.methods.smooth.Evaluation;
import io.dualgap.methods.smooth.SmoothProblem;

/**
 * The best point that a method has met, and the tangent planes that bound the minimum. Such methods do not descend, and
 * their guarantees are for a weighted mean of the values, which the best value meets too.
 */
public final class Incumbent {
    private final SmoothProblem problem;
    private Evaluation best;
    private Evaluation latest;
    private Cut all;

    /** The planes since the count of points was last a power of two, which forget a poor start. */
    private Cut recent;

    private long points;

    public Incumbent(SmoothProblem problem, Evaluation first) {
        this.problem = problem;
        this.best = first;
        this.latest = first;
        this.all = Cut.none(first.point().length);
        this.recent = all;
    }

    /** Says whether the point is the best so far. */
    public boolean offer(Evaluation at) {
        latest = at;
        boolean better = at.value() < best.value();
        best = better ? at : best;
        return better;
    }

    /** Counts a point's tangent plane, with the weight that the method's proof gives it. */
    void weigh(Evaluation at, double weight) {
        Cut cut = Cut.at(at, problem.term());
        all = all.plus(weight, cut);
        recent = (Long.bitCount(++points) == 1 ? Cut.none(cut.slope().length) : recent).plus(weight, cut);
    }

    public Evaluation best() {
        return best;
    }

    /** A job certifies each point by its own gradient, so the latest may be better certified than the lowest. */
    public Evaluation certified() {
        best = problem.tightened(problem.tightened(best, all), recent);
        return latest.certificate().error() < best.certificate().error() || !latest.isFinite() ? latest : best;
    }
}
