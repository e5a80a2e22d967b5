package io.dualgap.methods.minimize;

import io.dualgap.methods.prox.AffineSet;
import io.dualgap.methods.prox.Ball;
import io.dualgap.methods.prox.Box;
import io.dualgap.methods.prox.L1Ball;
import io.dualgap.methods.prox.L1Term;
import io.dualgap.methods.prox.ProxTerm;
import io.dualgap.methods.prox.Simplex;
import java.util.OptionalInt;
import java.util.stream.IntStream;

/** A convex set that is easy to project on. */
public final class Domain {

    private final ProxTerm set;
    private final OptionalInt variables;

    private Domain(ProxTerm set) {
        this.set = set;
        this.variables = OptionalInt.empty();
    }

    private Domain(ProxTerm set, int variables) {
        this.set = set;
        this.variables = OptionalInt.of(variables);
    }

    public static Domain everywhere() {
        return new Domain(L1Term.NONE);
    }

    /** lower ≤ x ≤ upper, where a bound may be infinite. */
    public static Domain box(double[] lower, double[] upper) {
        Declaration.require(
                lower.length == upper.length && IntStream.range(0, lower.length).allMatch(j -> lower[j] <= upper[j]),
                "a box needs a lower bound at or below each upper bound");
        return new Domain(new Box(lower.clone(), upper.clone()), lower.length);
    }

    /** ‖x‖₂ ≤ radius. */
    public static Domain ball(double radius) {
        return new Domain(new Ball(Declaration.positive(radius, "the radius")));
    }

    /** ‖x‖₁ ≤ radius. */
    public static Domain l1Ball(double radius) {
        return new Domain(new L1Ball(Declaration.positive(radius, "the radius")));
    }

    /** x ≥ 0 with Σ x = 1. */
    public static Domain simplex() {
        return new Domain(new Simplex(1));
    }

    /** Ax = b, with A by rows. */
    public static Domain affine(double[][] a, double[] b) {
        return new Domain(new AffineSet(a, b), Declaration.columns(a, b));
    }

    ProxTerm in(int size) {
        variables.ifPresent(
                own -> Declaration.require(own == size, "the domain has " + own + " variables, and the start " + size));
        return set;
    }
}
