package io.dualgap.estimate;

import io.dualgap.network.TrafficMatrix;
import io.dualgap.traffic.pairs.PriorBuilder;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** What is believed of the matrix before the readings. */
public final class Prior {
    private static final Prior GRAVITY = new Prior("gravity", null);
    private static final Prior UNIFORM = new Prior("uniform", null);

    private final String name;
    private final @Nullable TrafficMatrix history;

    private Prior(String name, @Nullable TrafficMatrix history) {
        this.name = name;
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

    /** Each pair's median over earlier matrices. {@link Model#TEMPORAL} also takes its daily cycle and its variance. */
    public static Prior of(TrafficMatrix earlier) {
        return new Prior(earlier.name(), earlier);
    }

    Optional<TrafficMatrix> history() {
        return Optional.ofNullable(history);
    }

    PriorBuilder.Kind kind() {
        return history != null
                ? PriorBuilder.Kind.TABLE
                : equals(GRAVITY) ? PriorBuilder.Kind.GRAVITY : PriorBuilder.Kind.UNIFORM;
    }

    @Override
    public String toString() {
        return name;
    }
}
