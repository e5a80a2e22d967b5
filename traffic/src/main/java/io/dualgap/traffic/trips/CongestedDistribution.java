package io.dualgap.traffic.trips;

import io.dualgap.methods.AbstractProblem;
import io.dualgap.methods.AbstractRun;
import io.dualgap.methods.Certificate;
import io.dualgap.methods.Iterate;
import io.dualgap.methods.Meter;
import io.dualgap.methods.Method;
import io.dualgap.methods.PlainIterate;
import io.dualgap.methods.linalg.Vectors;
import io.dualgap.methods.shard.Shards;
import io.dualgap.methods.smooth.Lbfgs;
import io.dualgap.traffic.equilibrium.Assignment;
import io.dualgap.traffic.equilibrium.Bpr;
import io.dualgap.traffic.equilibrium.Bushes;
import io.dualgap.traffic.equilibrium.Origins;
import io.dualgap.traffic.equilibrium.RouteChoice;
import io.dualgap.traffic.equilibrium.Trips;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;

/**
 * Distribution and assignment as one convex problem: the least σ(flows) + γ Σ d ln d. Its dual is over link costs t and
 * the potentials. A step distributes the trips at t, which gives the lower bound, and assigns them, which gives the
 * objective. Then t moves toward the costs that resulted, by a share that Aitken's rule takes from the last two such
 * moves.
 *
 * <p>An iterate's point is t, the potentials and the flows. The gap is relative to the total cost of travel. No rate is
 * proved.
 */
public final class CongestedDistribution extends AbstractProblem {
    /** Each half of a step is solved to this share of the gap. */
    private static final double INNER = 1e-2;

    private static final double FINEST = 1e-13;
    private static final int MAX_INNER_STEPS = 300;
    private static final double LEAST_SHARE = 0.02;

    private final Shards<Origins> origins;
    private final Bpr costs;
    private final TripEnds ends;
    private final List<String> names;
    private Optional<String> refutation = Optional.empty();

    /** The parts of an iterate's point. A start may have no flows. */
    public record Point(double[] prices, double[] potentials, double[] flows) {
        public static Point of(double[] point, Bpr costs, TripEnds ends) {
            int links = costs.base().length;
            int end = links + ends.arrivals().length;
            return new Point(
                    Arrays.copyOf(point, links),
                    Arrays.copyOfRange(point, links, end),
                    Arrays.copyOfRange(point, end, point.length));
        }
    }

    /**
     * Poses the problem.
     *
     * @param origins whose trips list the destinations that each can reach
     * @param names of the nodes, for the verdict
     */
    public CongestedDistribution(
            Shards<Origins> origins, Bpr costs, TripEnds ends, List<String> names, double[] start, Meter meter) {
        super(start, meter);
        this.origins = origins;
        this.costs = costs;
        this.ends = ends;
        this.names = names;
    }

    Method.Run run() {
        return new State();
    }

    /** Congestion closes no route, so trip ends that one distribution could not meet can never be met. */
    @Override
    public Optional<String> refute(double[] drift, double tolerance) {
        return refutation;
    }

    private static Iterate solve(Method.Run method, double tolerance) {
        try (Method.Run run = method) {
            boolean moving = true;
            for (int step = 0;
                    moving
                            && step < MAX_INNER_STEPS
                            && run.current().certificate().error() > tolerance;
                    step++) {
                moving = run.step();
            }
            return run.current();
        }
    }

    private final class State extends AbstractRun<Iterate> {
        private double[] prices;
        private double[] potentials;
        private Optional<double[]> lastMove = Optional.empty();
        private double share = 0.5;
        private double tolerance = INNER / 10;

        State() {
            Point saved = Point.of(start, costs, ends);
            this.prices = saved.prices;
            this.potentials = saved.potentials;
            this.current = visit();
        }

        @Override
        public boolean step() {
            if (refutation.isPresent()) {
                return false;
            }
            double[] move = Vectors.minus(costs.at(Point.of(current.point(), costs, ends).flows), prices);
            if (lastMove.isPresent()) {
                double[] change = Vectors.minus(move, lastMove.get());
                double aitken = -share * Vectors.dot(lastMove.get(), change) / Vectors.dot(change, change);
                share = aitken > LEAST_SHARE ? Math.min(1, aitken) : Math.max(LEAST_SHARE, share / 2);
            }
            lastMove = Optional.of(move);
            prices = Vectors.plus(prices, share, move);
            tolerance = Math.max(
                    FINEST, Math.min(tolerance, INNER * current.certificate().error()));
            current = visit();
            return true;
        }

        private Iterate visit() {
            double[] t = prices;
            TripEnds own = ends;
            meter.chargePasses(1);
            try (Shards<Origins> skims = origins.view(shard -> shard.with(shard.skims(RouteChoice.CHEAPEST, t)))
                    .cached()) {
                Distribution distribution =
                        new Distribution(skims.view(Origins::trips), ends, names, potentials, meter);
                Iterate spread = solve(new Lbfgs().start(distribution), tolerance);
                double[] y = spread.point();
                if (spread.certificate().relativeResidual() > INNER / 10) {
                    refutation = distribution.refute(Vectors.minus(y, potentials), INNER / 10);
                }
                potentials = y;
                double entropy = distribution.sums(y).entropy();
                try (Shards<Origins> trips = skims.view(shard -> shard.with(Arrays.stream(shard.trips())
                                .map(each -> own.respond(each, y))
                                .toArray(Trips[]::new)))
                        .cached()) {
                    Iterate assigned = solve(
                            Bushes.start(
                                    new Assignment(trips, costs, RouteChoice.CHEAPEST, new double[t.length], meter)),
                            tolerance);
                    double[] flows = assigned.point();
                    double single = Math.max(
                            Math.max(
                                    spread.certificate().constraintError(),
                                    assigned.certificate().constraintError()),
                            costs.mismatch(t, flows, link -> ends.gamma()));
                    double objective = costs.integral(flows) + entropy;
                    double bound = spread.certificate().bound() - costs.value(t);
                    double gap = Math.abs(objective - bound)
                            / Math.max(Double.MIN_NORMAL, Vectors.dot(flows, costs.at(flows)));
                    return new PlainIterate(
                            Vectors.concat(t, y, flows),
                            new Certificate(
                                            Certificate.Kind.EXCESS_COST,
                                            objective,
                                            bound,
                                            gap,
                                            spread.certificate().relativeResidual())
                                    .withConstraintError(single));
                }
            }
        }
    }
}
