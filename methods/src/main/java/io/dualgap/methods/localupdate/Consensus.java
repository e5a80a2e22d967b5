package io.dualgap.methods.localupdate;

import io.dualgap.methods.split.Metric;
import io.dualgap.methods.split.Penalty;
import java.util.function.Supplier;

/** What tells ADMM from dual coordinate ascent within a {@link DualRun}. */
interface Consensus {
    /** Whether a shard has one dual for all its summands, where its local solver allows that. */
    boolean merges();

    /**
     * The driver's metric M. A shard whose curvature is C works in the metric {@code factor} · C + {@code relative} ·
     * diag C.
     */
    record Metrics(Metric driver, double factor, double[] relative) {}

    /** The metrics for a curvature that is the sum of the shards'. */
    Metrics metrics(Metric curvature, double rho, Penalty penalty, boolean plain);

    /** Where the shards begin, given the driver's point and the centre that it came from. */
    double[] localStart(double[] point, double[] centre);

    /** The next centre. {@code response} is the point that the shards' new duals call forth from the old centre. */
    double[] nextCentre(double[] point, Supplier<double[]> response);
}
