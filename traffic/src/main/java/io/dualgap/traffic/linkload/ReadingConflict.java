package io.dualgap.traffic.linkload;

import io.dualgap.methods.Meter;
import io.dualgap.methods.linalg.Largest;
import io.dualgap.methods.linalg.Vectors;
import io.dualgap.methods.shard.Shards;
import io.dualgap.traffic.graph.Topology;
import io.dualgap.traffic.pairs.PairShard;
import io.dualgap.traffic.pairs.Passes;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.stream.Collectors;

/**
 * A proof that no demands meet the readings.
 *
 * @param miss what no demands x ≥ 0 can avoid, in words
 * @param rows the readings that weigh most in the proof, heaviest first
 */
record ReadingConflict(String miss, List<Integer> rows) {
    private static final int MAX_NAMED = 6;

    /**
     * Tests a direction d by Farkas's lemma. With Aᵀe ≤ 0, every x ≥ 0 has e · (b − Ax) ≥ e · b. So ‖Ax − b‖ ≥ e · b /
     * ‖e‖, and some reading is missed by e · b / Σ |eᵢ| bᵢ of itself, which shows a conflict among quiet links too.
     */
    static Optional<ReadingConflict> prove(
            Shards<PairShard> shards, SlotProblem problem, double[] direction, double tolerance, Meter meter) {
        double[] b = problem.readings();
        if (!(Vectors.dot(direction, b) > 0)) {
            return Optional.empty();
        }
        double[] e = admissible(shards, problem, direction, Vectors.filled(b.length, 1), meter);
        double residual = Vectors.dot(e, b) / Vectors.norm(e) / Vectors.norm(b);
        if (residual > tolerance) {
            return Optional.of(
                    of(problem, e, String.format(Locale.ROOT, "no matrix has a residual below %.2e", residual)));
        }
        e = admissible(shards, problem, direction, problem.inverseSizes(), meter);
        double share = Vectors.dot(e, b) / Vectors.norm(Vectors.multiply(e, problem.sizes()), 1);
        return share > Math.sqrt(tolerance)
                ? Optional.of(of(
                        problem,
                        e,
                        String.format(Locale.ROOT, "every matrix misses some reading by %.2e of its size", share)))
                : Optional.empty();
    }

    /** The e = d − τv with Aᵀe ≤ 0 and the least τ, for a positive v. */
    private static double[] admissible(
            Shards<PairShard> shards, SlotProblem problem, double[] d, double[] v, Meter meter) {
        meter.chargeRound(1);
        double[] zeros = new double[problem.fixedPrices().length];
        double tau = Passes.greatestRatio(
                shards, problem.model(), problem.fixedPrices(), problem.spread(d, zeros), problem.spread(v, zeros));
        return Vectors.plus(d, -tau, v);
    }

    private static ReadingConflict of(SlotProblem problem, double[] e, String miss) {
        double[] weights = Vectors.map(Vectors.multiply(e, problem.readings()), Math::abs);
        List<Integer> rows = Largest.above(Vectors.max(weights) / 100, weights)
                .limit(MAX_NAMED)
                .map(i -> problem.rows()[i])
                .toList();
        return new ReadingConflict(miss, rows);
    }

    String describe(Topology topology) {
        return rows.stream()
                .map(topology::describeRow)
                .collect(Collectors.joining(", ", "the readings conflict, above all ", "; " + miss));
    }
}
