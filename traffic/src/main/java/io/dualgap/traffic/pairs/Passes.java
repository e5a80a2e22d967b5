package io.dualgap.traffic.pairs;

import io.dualgap.InputException;
import io.dualgap.methods.linalg.SparseRows;
import io.dualgap.methods.linalg.SymmetricMatrix;
import io.dualgap.methods.linalg.Vectors;
import io.dualgap.methods.shard.Shards;
import io.dualgap.traffic.graph.Routes;
import io.dualgap.traffic.graph.RoutingShape;
import io.dualgap.traffic.graph.Topology;
import io.dualgap.traffic.screening.KnownPairs;
import java.io.Serializable;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.IntStream;

/** The passes over the pairs. Each gives a value for every row of A, or a record of such sums. */
public final class Passes {
    private static final int DESTINATIONS_AHEAD = 32;

    private Passes() {}

    /** Ax, and the sum over the pairs of ψ(x) or of whatever else the pass names. */
    public record Loads(double[] rows, double total) implements Serializable {}

    /** The loads, and the packed Hessian A diag(x′) Aᵀ. */
    public record Expansion(Loads loads, double[] hessian) implements Serializable {}

    /** Prices, and a vector over the same rows. */
    private record Direction(double[] prices, double[] vector) implements Serializable {}

    private record Ratio(double[] prices, double[] above, double[] below) implements Serializable {}

    /** Ax and Σ ψ(x), for the response x to the prices. */
    public static Loads loads(Shards<PairShard> shards, PairModel model, double[] prices) {
        return shards.sum(prices, (shard, sent) -> Destinations.of(shard).loads(model, sent));
    }

    public static Expansion loadsAndHessian(PairShard shard, PairModel model, double[] prices) {
        double[] loads = new double[shard.shape().rows()];
        double total = 0;
        SymmetricMatrix hessian = SymmetricMatrix.zeros(loads.length);
        PriceResponse response = new PriceResponse(shard, model, prices);
        for (int k = 0; k < shard.destinations(); k++) {
            response.moveTo(k);
            SparseRows columns = shard.columns(k);
            for (int origin = 0; origin < columns.rows(); origin++) {
                columns.addOuterProductTo(origin, response.curvature(origin), hessian);
            }
            total += response.potential(response.demands);
            shard.shape().addLoads(shard.routes(k), response.demands, loads);
        }
        return new Expansion(new Loads(loads, total), hessian.packed());
    }

    /** A diag(x′) Aᵀ v. */
    public static double[] hessianTimes(Shards<PairShard> shards, PairModel model, double[] prices, double[] v) {
        return shards.sum(new Direction(prices, v), (shard, sent) -> {
            RoutingShape shape = shard.shape();
            double[] result = new double[shape.rows()];
            double[] along = new double[shape.nodes()];
            PriceResponse response = new PriceResponse(shard, model, sent.prices);
            for (int k = 0; k < shard.destinations(); k++) {
                response.moveTo(k);
                shape.sumAlong(shard.routes(k), sent.vector, along);
                for (int origin = 0; origin < along.length; origin++) {
                    along[origin] *= response.curvature(origin);
                }
                shape.addLoads(shard.routes(k), along, result);
            }
            return result;
        });
    }

    /** A x′, which bounds the Hessian's diagonal and is zero on a row that no open pair uses; and Σ ψ(g). */
    public static Loads survey(PairShard shard, PairModel model, double[] prices) {
        double[] curvatures = new double[shard.shape().rows()];
        double total = 0;
        PriceResponse response = new PriceResponse(shard, model, prices);
        for (int k = 0; k < shard.destinations(); k++) {
            response.moveTo(k);
            total += response.potential(response.prior);
            shard.shape().addLoads(shard.routes(k), response.toCurvatures(), curvatures);
        }
        return new Loads(curvatures, total);
    }

    /** Ax and Σ φ(x), for the very demands that are written out, without the known ones. */
    public static Loads audit(PairShard shard, PricedMatrix answer) {
        RoutingShape shape = shard.shape();
        double[] result = new double[shape.rows()];
        double cost = 0;
        double[] prior = new double[shape.nodes()];
        double[] alike = Vectors.filled(shape.nodes(), 1);
        IntFunction<double[]> columns = answer.estimatesOf(shard);
        for (int k = 0; k < shard.destinations(); k++) {
            double[] demands = columns.apply(k);
            shard.prior(k, answer.model(), prior);
            double[] dispersions = shard.dispersions(k, answer.model()).orElse(alike);
            for (int origin = 0; origin < prior.length; origin++) {
                cost += answer.model().cost().cost(prior[origin], demands[origin]) / dispersions[origin];
            }
            shape.addLoads(shard.routes(k), demands, result);
        }
        return new Loads(result, cost);
    }

    /** Ax, for the known pairs. */
    public static double[] knownLoads(PairShard shard, KnownPairs known, Topology topology) {
        double[] result = new double[shard.shape().rows()];
        for (int k = 0; k < shard.destinations(); k++) {
            Routes routes = shard.routes(k);
            double[] demands = new double[shard.shape().nodes()];
            known.forEachTo(routes.destination(), (origin, demand) -> demands[origin] = demand);
            for (int origin : routes.unrouted()) {
                if (demands[origin] > 0) {
                    throw new InputException("--known: " + topology.describePair(origin, routes.destination())
                            + " has a demand but no route");
                }
            }
            shard.shape().addLoads(routes, demands, result);
        }
        return result;
    }

    /** Gives the mean of (Aᵀz)² over vectors z, for the pairs to the k-th destination. Ask in order. */
    public static IntFunction<double[]> meanSquaresAlong(PairShard shard, List<double[]> vectors) {
        Lanes lanes = Lanes.of(shard.shape(), vectors);
        return new IntFunction<>() {
            private double[][] ahead = {};
            private int first;

            @Override
            public double[] apply(int k) {
                if (k < first || k >= first + ahead.length) {
                    first = k;
                    ahead = lanes.meanSquaresAlong(
                            IntStream.range(k, Math.min(shard.destinations(), k + DESTINATIONS_AHEAD))
                                    .mapToObj(shard::routes)
                                    .toList());
                }
                return ahead[k - first].clone();
            }
        };
    }

    /** The greatest (Aᵀu)ₚ / (Aᵀv)ₚ over the pairs p that the prices leave open, or 0. */
    public static double greatestRatio(
            Shards<PairShard> shards, PairModel model, double[] prices, double[] u, double[] v) {
        return shards.max(new Ratio(prices, u, v), (shard, sent) -> greatestRatio(shard, model, sent));
    }

    private static double greatestRatio(PairShard shard, PairModel model, Ratio sent) {
        RoutingShape shape = shard.shape();
        double[] above = new double[shape.nodes()];
        double[] below = new double[shape.nodes()];
        PriceResponse open = new PriceResponse(shard, model, sent.prices);
        double greatest = 0;
        for (int k = 0; k < shard.destinations(); k++) {
            open.moveTo(k);
            shape.sumAlong(shard.routes(k), sent.above, above);
            shape.sumAlong(shard.routes(k), sent.below, below);
            for (int origin = 0; origin < above.length; origin++) {
                if (open.demands[origin] > 0 && below[origin] > 0) {
                    greatest = Math.max(greatest, above[origin] / below[origin]);
                }
            }
        }
        return greatest;
    }
}
