package io.dualgap.traffic.trips;

import io.dualgap.methods.Certificate;
import io.dualgap.methods.Meter;
import io.dualgap.methods.Method;
import io.dualgap.methods.dual.DualProblem;
import io.dualgap.methods.linalg.Vectors;
import io.dualgap.methods.shard.Shards;
import io.dualgap.methods.smooth.Evaluation;
import io.dualgap.text.Quoted;
import io.dualgap.traffic.equilibrium.Trips;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;

/**
 * The dual of {@link TripEnds} at fixed costs, over the destinations' potentials.
 *
 * @param costs to destinations that have arrivals
 * @param names of the nodes, for the verdict
 */
public record Distribution(Shards<Trips[]> costs, TripEnds ends, List<String> names, double[] start, Meter meter)
        implements DualProblem {
    /** Balancing, in logarithms: rows are met by the response, and each step meets the columns. */
    Method.Run balancing() {
        Evaluation[] latest = {evaluate(start)};
        return Method.run(() -> latest[0], () -> {
            Evaluation at = latest[0];
            latest[0] = evaluate(Vectors.of(start.length, node -> {
                double wanted = ends.arrivals()[node];
                // The gradient cannot tell a share below rounding from none.
                return at.point()[node]
                        - (wanted > 0
                                ? ends.gamma() * Math.log1p(Math.max(-1 + 1e-15, at.gradient()[node] / wanted))
                                : 0);
            }));
            return true;
        });
    }

    /** One round. */
    TripEnds.Sums sums(double[] potentials) {
        meter.chargeRound(1);
        return costs.sum(potentials, ends::sums);
    }

    @Override
    public Evaluation evaluate(double[] potentials) {
        TripEnds.Sums sums = sums(potentials);
        double[] residual = Vectors.minus(sums.arrivals(), ends.arrivals());
        return evaluationOf(potentials, new Response(sums.cost() + sums.entropy(), residual));
    }

    @Override
    public double[] scales() {
        return Vectors.map(ends.arrivals(), trips -> trips > 0 ? trips / ends.gamma() : 1);
    }

    @Override
    public Certificate certify(Response primal, double dualValue) {
        return Certificate.ofGap(
                        primal.cost(),
                        -dualValue,
                        ends.gamma() * Vectors.sum(ends.arrivals()),
                        Vectors.norm(primal.residual()) / Vectors.norm(ends.arrivals()))
                .withConstraintError(Vectors.greatestShare(primal.residual(), ends.arrivals()));
    }

    /**
     * The arrivals cannot be met if, at some prices, they are worth more than each origin could earn at its best
     * destination.
     */
    @Override
    public Optional<String> refute(double[] drift, double tolerance) {
        meter.chargeRound(1);
        double[] departures = ends.departures();
        double most = costs.sum(
                drift,
                (origins, prices) -> Arrays.stream(origins)
                        .mapToDouble(own ->
                                departures[own.origin()] * Vectors.max(Vectors.select(prices, own.destinations())))
                        .sum());
        boolean refuted = Vectors.dot(drift, ends.arrivals()) - most
                > tolerance * Vectors.norm(drift) * Vectors.norm(ends.arrivals());
        return refuted
                ? Optional.of("infeasible, as too few departures can reach "
                        + Quoted.text(names.get(Vectors.argMax(drift)))
                        + " and the destinations that share its origins")
                : Optional.empty();
    }
}
