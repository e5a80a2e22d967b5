package io.dualgap.traffic.linkload;

import io.dualgap.methods.Meter;
import io.dualgap.methods.linalg.SparseRows;
import io.dualgap.methods.linalg.Vectors;
import io.dualgap.methods.shard.Shards;
import io.dualgap.traffic.pairs.PairModel;
import io.dualgap.traffic.pairs.PairShard;
import java.io.Serializable;
import java.util.List;
import java.util.stream.Stream;

/**
 * The least and the most that each pair can carry, given one slot's readings and that no demand is negative. A pair can
 * exceed its least by no more than any of its rows has left when all carry their least, and likewise fall short of its
 * most. Each step applies this once, so the bounds always hold, though a linear program could tighten some.
 *
 * @param headrooms for each step and row, the reading less the load if every pair carries its least
 * @param surpluses likewise the load if every pair carries its most, less the reading
 */
public record DemandBounds(List<double[]> headrooms, List<double[]> surpluses) implements Serializable {
    /** From zero to infinity. */
    static final DemandBounds NONE = new DemandBounds(List.of(), List.of());

    private static final int STEPS = 5;

    /** A noisy reading is within this many standard errors of the truth. */
    private static final double ERRORS = 4;

    /** Files round their numbers. */
    private static final double ROUNDING = 1e-7;

    /** The bounds of the pairs to one destination, or the loads that such bounds cause. */
    public record Range(double[] least, double[] most) implements Serializable {}

    static DemandBounds of(Shards<PairShard> shards, PairModel model, Evidence evidence, double noise, Meter meter) {
        int rows = evidence.values().length;
        double[] low = new double[rows];
        double[] high = Vectors.filled(rows, Double.POSITIVE_INFINITY);
        for (int row = 0; row < rows; row++) {
            if (!Double.isNaN(evidence.values()[row])) {
                double leeway = (ROUNDING + ERRORS * evidence.relativeError(row, noise)) * evidence.sizes()[row];
                low[row] = evidence.values()[row] - leeway;
                high[row] = evidence.values()[row] + leeway;
            }
        }
        PairModel open = PairModel.flat(model.byOrigin().length).knowing(model.known());
        DemandBounds bounds = new DemandBounds(List.of(high), List.of(Vectors.filled(rows, Double.POSITIVE_INFINITY)));
        for (int step = 1; step < STEPS; step++) {
            DemandBounds sofar = bounds;
            meter.chargePasses(1);
            Range loads = shards.sum(shard -> sofar.loads(shard, open));
            bounds = new DemandBounds(
                    with(bounds.headrooms, Vectors.minus(high, loads.least)),
                    with(bounds.surpluses, Vectors.minus(loads.most, low)));
        }
        return bounds;
    }

    private static List<double[]> with(List<double[]> earlier, double[] next) {
        return Stream.concat(earlier.stream(), Stream.of(next)).toList();
    }

    /** The loads if every pair carries its least, and if every pair carries its most. */
    private Range loads(PairShard shard, PairModel open) {
        double[] least = new double[shard.shape().rows()];
        double[] most = new double[least.length];
        for (int k = 0; k < shard.destinations(); k++) {
            Range range = range(shard, k, open);
            shard.shape().addLoads(shard.routes(k), range.least, least);
            shard.shape().addLoads(shard.routes(k), range.most, most);
        }
        return new Range(least, most);
    }

    /** A pair that the model does not estimate has no traffic here. */
    public Range range(PairShard shard, int k, PairModel open) {
        SparseRows routes = shard.columns(k);
        Range range = new Range(new double[routes.rows()], new double[routes.rows()]);
        shard.prior(k, open, range.most);
        for (int origin = 0; origin < routes.rows(); origin++) {
            double least = 0;
            double most = range.most[origin] > 0 ? Double.POSITIVE_INFINITY : 0;
            for (int step = 0; step < headrooms.size() && most > 0; step++) {
                double raised = most - leastShare(routes, origin, surpluses.get(step));
                most = Math.min(most, least + leastShare(routes, origin, headrooms.get(step)));
                least = raised > least ? Math.min(most, raised) : least;
            }
            range.least[origin] = least;
            range.most[origin] = most;
        }
        return range;
    }

    /** The least change of a pair's demand that uses up the slack of one of its rows. */
    private static double leastShare(SparseRows routes, int origin, double[] slack) {
        double least = Double.POSITIVE_INFINITY;
        for (int entry = routes.start(origin); entry < routes.start(origin + 1); entry++) {
            least = Math.min(least, Math.max(0, slack[routes.columns()[entry]]) / routes.values()[entry]);
        }
        return least;
    }
}
