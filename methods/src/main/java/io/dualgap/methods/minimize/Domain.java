package io.dualgap.methods.minimize;

import io.dualgap.methods.prox.AffineSet;
import io.dualgap.methods.prox.Ball;
import io.dualgap.methods.prox.Box;
import io.dualgap.methods.prox.L1Ball;
import io.dualgap.methods.prox.L1Term;
import io.dualgap.methods.prox.ProxTerm;
import io.dualgap.methods.prox.Simplex;
import java.util.stream.IntStream;

/** A convex set that is easy to project on. */
public final class Domain {
    private static final int ANY_SIZE = -1;

    private final ProxTerm set;
    private final int variables;

    private Domain(ProxTerm set, int variables) {
        this.set = set;
        this.variables = variables;
    }

    public static Domain everywhere() {
        return new Domain(L1Term.NONE, ANY_SIZE);
    }

    /** lower ≤ x ≤ upper, where a bound may be infinite. */
    public static Domain box(double[] lower, double[] upper) {
        Recipe.require(
                lower.length == upper.length && IntStream.range(0, lower.length).allMatch(j -> lower[j] <= upper[j]),
                "a box needs a lower bound at or below each upper bound");
        return new Domain(new Box(lower.clone(), upper.clone()), lower.length);
    }

    /** ‖x‖₂ ≤ radius. */
    public static Domain ball(double radius) {
        return new Domain(new Ball(Recipe.positive(radius, "the radius")), ANY_SIZE);
    }

    /** ‖x‖₁ ≤ radius. */
    public static Domain l1Ball(double radius) {
        return new Domain(new L1Ball(Recipe.positive(radius, "the radius")), ANY_SIZE);
    }

    /** x ≥ 0 with Σ x = 1. */
    public static Domain simplex() {
        return new Domain(new Simplex(1), ANY_SIZE);
    }

    /** Ax = b, with A by rows. */
    public static Domain affine(double[][] a, double[] b) {
        return new Domain(new AffineSet(a, b), Recipe.columns(a, b));
    }

    ProxTerm in(int size) {
        Recipe.require(
                variables == ANY_SIZE || variables == size,
                "the domain has " + variables + " variables, and the start " + size);
        return set;
    }
}
