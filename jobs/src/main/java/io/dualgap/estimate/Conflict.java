package io.dualgap.estimate;

import io.dualgap.methods.Meter;
import io.dualgap.methods.linalg.Vectors;
import io.dualgap.methods.shard.Shards;
import io.dualgap.network.Topology;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * A proof that no demands meet the readings.
 *
 * @param leastResidual a lower bound on ‖Ax − b‖ / ‖b‖ over all x ≥ 0
 * @param rows the readings that weigh most in the proof, heaviest first
 */
record Conflict(double leastResidual, List<Integer> rows) {
    private static final int MAX_NAMED = 6;

    /**
     * Tests a direction d by Farkas's lemma. Let τ be the least number with Aᵀd ≤ τ Aᵀ1, and e = d − τ1. Then Aᵀe ≤ 0,
     * so every x ≥ 0 has e · (b − Ax) ≥ e · b, and ‖Ax − b‖ ≥ e · b / ‖e‖.
     */
    static Optional<Conflict> prove(
            Shards<PairShard> shards, SlotProblem problem, double[] direction, double tolerance, Meter meter) {
        double[] b = problem.readings();
        if (!(Vectors.dot(direction, b) > 0)) {
            return Optional.empty();
        }
        meter.chargeRound(1);
        double[] zeros = new double[problem.fixedPrices().length];
        double[] ones = Vectors.filled(b.length, 1);
        double[] message =
                Vectors.concat(problem.fixedPrices(), problem.spread(direction, zeros), problem.spread(ones, zeros));
        PairModel model = problem.model();
        double tau =
                shards.reduce(message, (shard, sent) -> Passes.greatestRatio(shard, model, sent), Shards.Fold.MAX)[0];
        double[] e = Vectors.plus(direction, -tau, ones);
        double leastResidual = Vectors.dot(e, b) / Vectors.norm(e) / Vectors.norm(b);
        if (!(leastResidual > tolerance)) {
            return Optional.empty();
        }
        double heaviest = IntStream.range(0, b.length)
                .mapToDouble(i -> Math.abs(e[i] * b[i]))
                .max()
                .orElse(0);
        List<Integer> rows = IntStream.range(0, b.length)
                .filter(i -> Math.abs(e[i] * b[i]) > heaviest / 100)
                .boxed()
                .sorted(Comparator.comparingDouble(i -> -Math.abs(e[i] * b[i])))
                .limit(MAX_NAMED)
                .map(i -> problem.rows()[i])
                .toList();
        return Optional.of(new Conflict(leastResidual, rows));
    }

    String describe(Topology topology) {
        return String.format(
                Locale.ROOT,
                "the readings conflict, above all %s; no matrix has a residual below %.2e",
                rows.stream().map(topology::describeRow).collect(Collectors.joining(", ")),
                leastResidual);
    }
}
