package io.dualgap.methods;

import io.dualgap.methods.linalg.SymmetricMatrix;
import java.util.EnumSet;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;

/** What a problem offers, which a method may need; or what it has in the way, which a method must then handle. */
@Internal
public enum Trait {
    KINKS(true, "a function that is not smooth, such as the hinge loss"),
    L1(true, "an L1 term"),
    LARGE_L1(true, "an L1 term with several classes or over " + SymmetricMatrix.MAX_FORMED + " features"),
    BOX(true, "a box"),
    SET(true, "a set other than a box"),
    ENTROPY_TERM(true, "an entropy term"),
    CURVED_GEOMETRY(true, "a geometry other than the Euclidean"),
    INEQUALITIES(true, "inequality constraints"),
    EQUALITIES(true, "equality constraints"),
    SADDLE(true, "a saddle point"),
    MAXIMUM(true, "the maximum residual"),
    RANKING(true, "PageRank"),

    /** The problem is a caller's own, not a job's. */
    OWN(false, "a function given through the Java API"),
    CONSTRAINTS(false, "constraints"),
    ROWS(false, "a sum over rows or pairs"),
    DUAL(false, "a dual with a primal response, as estimate and the constrained objectives of solve have"),
    QUADRATIC(false, "a quadratic function"),
    ONE_TASK(false, "a problem that one task can hold"),
    COORDINATES(false, "least squares, or a declared smoothness"),
    DUAL_COORDINATES(false, "least squares with a ridge, or a free least-norm problem"),
    SPARSE_QUADRATIC(false, "a sparse quadratic or least squares"),
    SPARSE_GRADIENT(false, "a sparse quadratic, least squares or log-sum-exp"),
    ORTHANT(false, "the nonnegative domain"),
    EVEN_JUMPS(false, "jumps with no personalisation"),
    MATRIX(false, "at most " + SymmetricMatrix.MAX_FORMED + " variables"),
    HESSIAN(false, "a Hessian small enough to form"),
    SMALL_SYSTEM(false, "a system of solve with at most " + SymmetricMatrix.MAX_FORMED + " unknowns"),
    FEW_VARIABLES(false, "at most 30 variables"),
    TWO_VARIABLES(false, "two variables"),
    ONE_VARIABLE(false, "one variable"),
    BOUNDED(false, "a bounded set"),
    SMOOTHNESS(false, "a declared smoothness"),
    STRONG_CONVEXITY(false, "a declared strong convexity"),
    REACH(false, "a declared radius or a bounded set"),
    LEAST(false, "a declared minimum"),
    SAMPLES(false, "sampled gradients");

    private static final int MAX_FEW = 30;

    private final boolean obstacle;
    private final String meaning;

    Trait(boolean obstacle, String meaning) {
        this.obstacle = obstacle;
        this.meaning = meaning;
    }

    /** Whether a method must handle this, and not just may need it. */
    public boolean isObstacle() {
        return obstacle;
    }

    /** The trait in a message's words. */
    public String meaning() {
        return meaning;
    }

    /** The traits that follow from the number of variables. */
    public static Set<Trait> ofSize(long variables) {
        return those(Map.of(
                MATRIX,
                variables <= SymmetricMatrix.MAX_FORMED,
                FEW_VARIABLES,
                variables <= MAX_FEW,
                TWO_VARIABLES,
                variables == 2,
                ONE_VARIABLE,
                variables == 1));
    }

    /** The traits that are marked true, in a set that may be added to. */
    public static Set<Trait> those(Map<Trait, Boolean> marked) {
        return marked.entrySet().stream()
                .filter(Map.Entry::getValue)
                .map(Map.Entry::getKey)
                .collect(Collectors.toCollection(() -> EnumSet.noneOf(Trait.class)));
    }
}
