package io.dualgap.estimate;

import io.dualgap.network.TrafficMatrix;
import io.dualgap.traffic.pairs.PriorBuilder;
import java.util.Optional;

/** What is believed of the matrix before the readings. */
public final class Prior {
    private static final Prior GRAVITY = new Prior("gravity", PriorBuilder.Kind.GRAVITY, Optional.empty());
    private static final Prior UNIFORM = new Prior("uniform", PriorBuilder.Kind.UNIFORM, Optional.empty());

    private final String name;
    private final PriorBuilder.Kind kind;
    private final Optional<TrafficMatrix> history;

    private Prior(String name, PriorBuilder.Kind kind, Optional<TrafficMatrix> history) {
        this.name = name;
        this.kind = kind;
        this.history = history;
    }

    /** Ingress times egress over the total. Where totals are lacking, the product that best explains the readings. */
    public static Prior gravity() {
        return GRAVITY;
    }

    /** The same demand for every pair, at the level of the readings. */
    public static Prior uniform() {
        return UNIFORM;
    }

    /**
     * Each pair's median over earlier matrices. {@link Model#TEMPORAL} also takes its daily and weekly cycles and its
     * variance.
     */
    public static Prior of(TrafficMatrix earlier) {
        return new Prior(earlier.name(), PriorBuilder.Kind.TABLE, Optional.of(earlier));
    }

    Optional<TrafficMatrix> history() {
        return history;
    }

    PriorBuilder.Kind kind() {
        return kind;
    }

    @Override
    public String toString() {
        return name;
    }
}
