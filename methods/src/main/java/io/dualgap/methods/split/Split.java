package io.dualgap.methods.split;

import io.dualgap.methods.Meter;
import io.dualgap.methods.shard.Shards;
import io.dualgap.methods.smooth.Evaluation;
import java.io.Serializable;
import java.util.Optional;

/**
 * The driver's side of a sum, in coordinates of its own choosing.
 *
 * @param <E> what the parts sum to evaluate a point
 */
public interface Split<E extends Serializable> extends AutoCloseable {
    Shards<Part<E>> parts();

    Meter meter();

    /** The point that the sum was posed at. */
    double[] origin();

    Penalty penalty();

    /** An evaluation, and the gradient of the parts alone. */
    record Reading(Evaluation evaluation, double[] lossGradient) {}

    /** Adds the penalty to what the parts summed at a point, and certifies it. */
    Reading read(double[] point, E sums);

    /** A reading, with the diagonal of the parts' summed curvature there. */
    record Survey(Reading reading, double[] stiffness) {}

    /**
     * What posing the sum showed of its origin, if it took a round. The curvature is then measured once and for all,
     * and goes out of date as a run moves away.
     */
    default Optional<Survey> survey() {
        return Optional.empty();
    }

    /** The number of summands in all the parts. A visit to each is one pass. */
    long summands();

    /** The length of all the parts' duals together, as they are or {@link Part#merged}. */
    long duals(boolean merged);

    /** A point in the problem's own coordinates. */
    default double[] original(double[] point) {
        return point;
    }

    default boolean ages() {
        return survey().isPresent();
    }

    default void chargeVisits(double visits) {
        meter().chargePasses(visits / (double) Math.max(1, summands()));
    }

    @Override
    default void close() {}
}
