package io.dualgap.traffic.equilibrium;

import io.dualgap.methods.Certificate;
import io.dualgap.methods.Meter;
import io.dualgap.methods.Method;
import io.dualgap.methods.PlainIterate;
import io.dualgap.methods.Problem;
import io.dualgap.methods.linalg.Largest;
import io.dualgap.methods.linalg.Vectors;
import io.dualgap.text.Quoted;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.stream.IntStream;

/**
 * The stable dynamics of Nesterov and de Palma: the least total free-flow cost under hard capacities, whose multipliers
 * are the delays in queues. An iterate's point is the flows, then the delays; its residual is the worst relative
 * overload.
 *
 * <p>It is solved by the augmented Lagrangian, whose subproblem is an equilibrium under the costs base + max(0, delay +
 * ρ (flow − capacity)). With exact subproblems it would end in finitely many steps, as on any linear program.
 *
 * @param names of the links, for the verdict
 */
public record StableDynamics(Assignment roads, List<String> names) implements Problem {
    private static final double MAX_STIFFNESS = 100;

    /** Before it grows, a link's stiffness is the mean cost, but at most this many times its own. */
    private static final double OWN_COSTS = 10;

    private static final int LINKS_NAMED = 6;

    @Override
    public double[] start() {
        return roads.start();
    }

    @Override
    public Meter meter() {
        return roads.meter();
    }

    /** The parts of an iterate's point. Flows that come alone have no delays. */
    public record Point(double[] flows, double[] delays) {
        public static Point of(double[] point, int links) {
            return new Point(Arrays.copyOf(point, links), Arrays.copyOfRange(point, links, 2 * links));
        }
    }

    private record Queues(Bpr links, double[] delays, double[] stiffness) implements LinkCosts {
        double delay(int link, double flow) {
            return Math.max(0, delays[link] + stiffness[link] * (flow / links.capacity()[link] - 1));
        }

        @Override
        public double cost(int link, double flow) {
            return links.base()[link] + delay(link, flow);
        }

        @Override
        public double slope(int link, double flow) {
            return delay(link, flow) > 0 ? stiffness[link] / links.capacity()[link] : 0;
        }
    }

    public Method.Run run() {
        Bpr links = roads.costs();
        int count = links.base().length;
        double[] saved = Point.of(start(), count).delays;
        Bushes bushes = new Bushes(roads.shards(), Vectors.plus(links.base(), 1, saved), meter());
        Queues[] queues = {queues(saved, 1)};
        double[] growth = {1};
        return Method.repeating(
                () -> {
                    Queues own = queues[0];
                    Bushes.Priced priced = bushes.improve(own);
                    double[] flows = priced.flows();
                    double[] delays = Vectors.of(count, link -> own.delay(link, flows[link]));
                    double total = Vectors.dot(flows, own.at(flows));
                    double change =
                            worth(Vectors.divide(Vectors.power(Vectors.minus(delays, own.delays), 2), own.stiffness));
                    if (total - priced.shortest() <= Math.max(change / 2, 1e-13 * total)) {
                        growth[0] = Math.min(1.5 * growth[0], MAX_STIFFNESS);
                        queues[0] = queues(delays, growth[0]);
                    }
                    double overload = Math.max(0, Vectors.max(Vectors.divide(flows, links.capacity())) - 1);
                    return new PlainIterate(
                            Vectors.concat(flows, delays),
                            Certificate.ofGap(
                                            Vectors.dot(links.base(), flows),
                                            priced.shortest() - worth(delays),
                                            0,
                                            overload)
                                    .withConstraintError(Math.max(priced.excess(), idleDelay(flows, delays))));
                },
                bushes::close);
    }

    /** One huge cost lifts the mean, and queues that stiff would pin the flows of ordinary links. */
    private Queues queues(double[] delays, double growth) {
        double[] base = roads.costs().base();
        double mean = Vectors.sum(base) > 0 ? Vectors.sum(base) / base.length : 1;
        double least = Arrays.stream(base).filter(cost -> cost > 0).min().orElse(1);
        return new Queues(
                roads.costs(),
                delays,
                Vectors.of(
                        base.length,
                        link -> growth * Math.min(mean, OWN_COSTS * (Math.max(least, base[link]) + delays[link]))));
    }

    /** Only a full link has a queue: the worst link's spare share of capacity, or its delay's share of cost if less. */
    private double idleDelay(double[] flows, double[] delays) {
        Bpr links = roads.costs();
        return IntStream.range(0, flows.length)
                .filter(link -> delays[link] > 0)
                .mapToDouble(link -> Math.min(
                        1 - flows[link] / links.capacity()[link], delays[link] / (links.base()[link] + delays[link])))
                .reduce(0, Math::max);
    }

    /** The capacities at these prices. A link with no limit has no price. */
    private double worth(double[] prices) {
        return IntStream.range(0, prices.length)
                .filter(link -> prices[link] > 0)
                .mapToDouble(link -> prices[link] * roads.costs().capacity()[link])
                .sum();
    }

    /** If at some prices the trips' cheapest routes cost more than all the capacity is worth, they cannot fit. */
    @Override
    public Optional<String> refute(double[] drift, double tolerance) {
        int count = drift.length / 2;
        double[] growth = Vectors.map(Point.of(drift, count).delays, change -> Math.max(0, change));
        double top = Vectors.max(growth);
        double[] prices = Vectors.of(count, link -> growth[link] > 1e-6 * top ? growth[link] / top : 0);
        double ratio = top > 0 ? roads.load(prices).total() / worth(prices) : 0;
        if (!(ratio > 1 + tolerance)) {
            return Optional.empty();
        }

        return Optional.of(String.format(
                Locale.ROOT,
                "infeasible, as the trips need at least %.4g times the capacity of the bottleneck: %s",
                ratio,
                Quoted.few(Largest.above(1e-2, prices).toList(), LINKS_NAMED, names::get)));
    }
}
