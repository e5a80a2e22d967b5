package io.dualgap.traffic.equilibrium;

import io.dualgap.methods.Iterate;
import io.dualgap.methods.Meter;
import io.dualgap.methods.Method;
import io.dualgap.methods.linalg.Vectors;
import io.dualgap.methods.shard.Fold;
import io.dualgap.methods.shard.Packet;
import io.dualgap.methods.shard.ShardStates;
import io.dualgap.methods.shard.Shards;
import io.dualgap.traffic.graph.Graph;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.IntToDoubleFunction;
import java.util.function.Supplier;

/**
 * The origin-based method. As in Algorithm B (Dial, 2006), each origin keeps an acyclic bush, and flow moves between
 * pairs of paths within it. The bushes stay on the executors, and offer their {@link Detours}. Origins share most of
 * these, as TAPAS observes (Bar-Gera, 2010), so the driver settles them all together in {@link DetourShifts}. The steps
 * therefore do not depend on how origins are sharded. The gap falls linearly in practice, but no rate is proved.
 */
public final class Bushes implements AutoCloseable {
    /** A shard offers no more detours than fill this many entries for each link. Origins take turns to go first. */
    private static final long ENTRIES_FOR_LINK = 200;

    private final ShardStates<Origins, State> states;
    private final int shards;
    private final Meter meter;
    private final List<int[]> numbers = new ArrayList<>();
    private Detours detours = new Detours();
    private double[] flows;

    /** A shard's bushes, and what they offered. */
    public record State(Bush[] bushes, DetourFinder.Offer[] offers, int[][] detours, int round)
            implements Serializable {}

    /**
     * Flows, judged at their own costs.
     *
     * @param shortest the cost of all trips on cheapest routes
     * @param excess the worst {@link RouteExcess} of any origin, or {@link Detours#worstRelief} if that is more
     */
    record Priced(double[] flows, double shortest, double excess) {}

    /** One round, which sends every trip along a cheapest route at these costs. */
    public Bushes(Shards<Origins> origins, double[] costs, Meter meter) {
        this.states = origins.states();
        this.shards = origins.count();
        this.meter = meter;
        this.flows = new double[costs.length];
        round(costs, new double[shards]);
    }

    /** The method on its own. A saved point gives it only its first costs. */
    public static Method.Run start(Assignment problem) {
        Bushes bushes = new Bushes(problem.shards(), problem.costs().at(problem.start()), problem.meter());
        return bushes.run(problem, bushes::close);
    }

    public Method.Run run(Assignment problem, Runnable onClose) {
        Supplier<Iterate> next = () -> {
            Priced priced = improve(problem.costs());
            Iterate whole = problem.certify(priced.flows, priced.shortest);
            return whole.withCertificate(whole.certificate().withConstraintError(priced.excess));
        };
        return Method.repeating(next, onClose);
    }

    /** One round. */
    Priced improve(LinkCosts costs) {
        DetourShifts shifts = new DetourShifts(detours, costs, flows);
        double[] moved = shifts.flows();
        double[] starts = new double[shards];
        for (int shard = 1; shard < shards; shard++) {
            starts[shard] = starts[shard - 1] + numbers.get(shard - 1).length;
        }
        double[] used = numbers.stream()
                .flatMapToInt(Arrays::stream)
                .mapToDouble(shifts::usedShare)
                .toArray();
        Priced priced = round(costs.at(moved), Packet.of(starts, used));
        return new Priced(moved, priced.shortest, Math.max(priced.excess, detours.worstRelief(costs, flows)));
    }

    private Priced round(double[] costs, double[] orders) {
        meter.chargeRound(1);
        int count = shards;
        Packet answers = new Packet(states.advance(
                Packet.of(costs, orders),
                (origins, state, message) -> advance(origins, state, message, count),
                Fold.JOIN));
        double shortest = 0;
        double excess = 0;
        flows = new double[costs.length];
        detours = new Detours();
        numbers.clear();
        for (int shard = 0; shard < shards; shard++) {
            shortest += answers.takeOne();
            excess = Math.max(excess, answers.takeOne());
            Vectors.addScaled(flows, 1, answers.take(costs.length));
            numbers.add(detours.addAll(answers));
        }
        return new Priced(flows, shortest, excess);
    }

    /** The message has the costs, where each shard's detours start, and the share of its room that each detour uses. */
    private static ShardStates.Next<State, double[]> advance(
            Origins origins, Optional<State> earlier, double[] message, int shards) {
        Graph graph = origins.graph();
        Trips[] trips = origins.trips();
        double[] costs = Arrays.copyOf(message, graph.links());
        int first = graph.links() + shards + (int) message[graph.links() + origins.index()];
        int round = earlier.map(state -> state.round + 1).orElse(0);
        CheapestRoutes cheapest = new CheapestRoutes(graph, costs);
        BushBuilder builder = new BushBuilder(graph);
        DetourFinder finder = new DetourFinder(graph, costs);
        RouteExcess excess = new RouteExcess(graph, costs);
        Detours offered = new Detours();
        Bush[] bushes = new Bush[trips.length];
        DetourFinder.Offer[] offers = new DetourFinder.Offer[trips.length];
        double[] flows = new double[graph.links()];
        double shortest = 0;
        double worst = 0;
        for (int turn = 0; turn < trips.length; turn++) {
            int k = (int) ((turn + 7919L * round) % trips.length);
            double[] distances = cheapest.costsFrom(trips[k].origin());
            shortest += Vectors.dot(trips[k].values(), Vectors.select(distances, trips[k].destinations()));
            builder.begin(earlier.map(state -> state.bushes[k]).orElse(Bush.EMPTY));
            earlier.ifPresent(
                    state -> shift(builder, state.offers[k], state.detours, number -> message[first + number]));
            bushes[k] = builder.finish(trips[k], cheapest);
            bushes[k].addTo(flows);
            worst = Math.max(worst, excess.worst(bushes[k], trips[k], distances, cheapest));
            offers[k] = offered.entries() > ENTRIES_FOR_LINK * graph.links()
                    ? DetourFinder.Offer.NOTHING
                    : finder.offer(bushes[k], distances, cheapest, offered);
        }
        return new ShardStates.Next<>(
                new State(bushes, offers, offered.paths(), round),
                Packet.of(new double[] {shortest, worst}, flows, offered.packed()));
    }

    private static void shift(
            BushBuilder builder, DetourFinder.Offer offer, int[][] detours, IntToDoubleFunction usedShare) {
        for (int k = 0; k < offer.numbers().length; k++) {
            double share = usedShare.applyAsDouble(offer.numbers()[k]);
            double amount = share * (share > 0 ? offer.onto() : offer.off())[k];
            if (amount != 0) {
                for (int entry : detours[offer.numbers()[k]]) {
                    builder.add(Detours.link(entry), Detours.sign(entry) * amount);
                }
            }
        }
    }

    public Rerouting rerouting(LinkCosts costs) {
        return new Rerouting(detours, costs, flows);
    }

    /** The shards with their bushes, until this is closed. */
    public <R> Shards<R> view(ShardStates.View<Origins, State, R> view) {
        return states.view(view);
    }

    @Override
    public void close() {
        states.close();
    }
}
