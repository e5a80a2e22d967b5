package io.dualgap.traffic.pairs;

import io.dualgap.methods.shard.Ranges;
import io.dualgap.traffic.graph.Routes;
import io.dualgap.traffic.graph.RoutingShape;
import io.dualgap.traffic.graph.Turns;
import java.util.List;
import java.util.stream.IntStream;

/** The pairs to a shard's destinations from {@code first} up to {@code end}, with the passes that can stop there. */
public record Destinations(PairShard shard, int first, int end) {
    public static Destinations of(PairShard shard) {
        return new Destinations(shard, 0, shard.destinations());
    }

    public int count() {
        return end - first;
    }

    /** At most this many even ranges. */
    public List<Destinations> cut(int wanted) {
        Ranges ranges = Ranges.even(count(), wanted);
        return IntStream.range(0, ranges.count())
                .mapToObj(k -> new Destinations(shard, first + ranges.start(k), first + ranges.end(k)))
                .toList();
    }

    /** Ax and Σ ψ(x), for the response x to the prices. */
    public Passes.Loads loads(PairModel model, double[] prices) {
        RoutingShape shape = shard.shape();
        double[] loads = new double[shape.rows()];
        double total = 0;
        PriceResponse response = new PriceResponse(shard, model, prices);
        for (int k = first; k < end; k++) {
            response.moveTo(k);
            Routes routes = shard.routes(k);
            double potential = response.isPlainEntropy() ? 0 : response.potential(response.demands);
            shape.addLoads(routes, response.demands, loads);
            // The entropy's potential is the demand itself, which the egress has just summed.
            total += response.isPlainEntropy() ? loads[shape.egressRow(routes.destination())] : potential;
        }
        return new Passes.Loads(loads, total);
    }

    /** The sums of {@link Turns}, weighted by x′. */
    public double[] turns(PairModel model, Turns turns, double[] prices) {
        double[] sums = new double[turns.length()];
        PriceResponse response = new PriceResponse(shard, model, prices);
        for (int k = first; k < end; k++) {
            response.moveTo(k);
            turns.add(shard.routes(k), response.toCurvatures(), sums);
        }
        return sums;
    }
}
