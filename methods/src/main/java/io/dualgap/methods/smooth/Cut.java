package io.dualgap.methods.smooth;

import io.dualgap.methods.linalg.Vectors;
import io.dualgap.methods.prox.ProxTerm;

/** A weighted sum of tangent planes, Σ w (offset + slope · x). Over its weight, it lies below a convex function. */
public record Cut(double weight, double offset, double[] slope) {
    public static Cut none(int dimension) {
        return new Cut(0, 0, new double[dimension]);
    }

    /** The tangent plane of the objective without its term. */
    public static Cut at(Evaluation at, ProxTerm term) {
        return at(at.point(), at.value() - term.value(at.point()), at.gradient());
    }

    public static Cut at(double[] point, double value, double[] gradient) {
        return new Cut(1, value - Vectors.dot(gradient, point), gradient);
    }

    public Cut plus(double factor, Cut other) {
        return new Cut(
                weight + factor * other.weight,
                offset + factor * other.offset,
                Vectors.plus(slope, factor, other.slope));
    }

    /** The same plane counted as no weight: a constraint's, which is at most zero wherever that holds. */
    public Cut asConstraint() {
        return new Cut(0, offset, slope);
    }
}
