package io.dualgap.traffic.pairs;

import io.dualgap.InputException;
import io.dualgap.methods.linalg.SparseRows;
import io.dualgap.methods.linalg.SymmetricMatrix;
import io.dualgap.methods.linalg.Vectors;
import io.dualgap.methods.shard.Packet;
import io.dualgap.methods.shard.Shards;
import io.dualgap.traffic.graph.Routes;
import io.dualgap.traffic.graph.RoutingShape;
import io.dualgap.traffic.graph.Topology;
import io.dualgap.traffic.graph.Turns;
import io.dualgap.traffic.screening.KnownPairs;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.IntStream;

/** The passes over a shard's pairs. Each returns a value for every row of A, then the scalars that it names. */
public final class Passes {
    private Passes() {}

    /** Ax, then Σ ψ(x), for the response x to the prices, summed over the shards. */
    public static double[] loads(Shards<PairShard> shards, PairModel model, double[] prices) {
        return shards.sum(prices, (shard, sent) -> loadsIn(shard, model, sent));
    }

    private static double[] loadsIn(PairShard shard, PairModel model, double[] prices) {
        RoutingShape shape = shard.shape();

        double[] result = new double[shape.rows() + 1];
        PriceResponse response = new PriceResponse(shard, model, prices);
        for (int k = 0; k < shard.destinations(); k++) {
            response.moveTo(k);
            Routes routes = shard.routes(k);
            double potential = response.isPlainEntropy() ? 0 : response.potential(response.demands);
            shape.addLoads(routes, response.demands, result);
            // The entropy's potential is the demand itself, which the egress has just summed.
            result[shape.rows()] +=
                    response.isPlainEntropy() ? result[shape.egressRow(routes.destination())] : potential;
        }
        return result;
    }

    /** As {@link #loads}, followed by the packed Hessian A diag(x′) Aᵀ. */
    public static double[] loadsAndHessian(PairShard shard, PairModel model, double[] prices) {
        int rows = shard.shape().rows();
        double[] result = new double[rows + 1 + SymmetricMatrix.packedLength(rows)];
        SymmetricMatrix hessian = SymmetricMatrix.zeros(rows);
        PriceResponse response = new PriceResponse(shard, model, prices);
        for (int k = 0; k < shard.destinations(); k++) {
            response.moveTo(k);
            SparseRows columns = shard.columns(k);
            for (int origin = 0; origin < columns.rows(); origin++) {
                columns.addOuterProductTo(origin, response.curvature(origin), hessian);
            }
            result[rows] += response.potential(response.demands);
            shard.shape().addLoads(shard.routes(k), response.demands, result);
        }
        System.arraycopy(hessian.packed(), 0, result, rows + 1, hessian.packed().length);
        return result;
    }

    /** A diag(x′) Aᵀ v. The message is the prices followed by v. */
    public static double[] hessianTimes(PairShard shard, PairModel model, double[] message) {
        RoutingShape shape = shard.shape();
        double[] vector = Arrays.copyOfRange(message, shape.rows(), message.length);
        double[] result = new double[shape.rows()];
        double[] along = new double[shape.nodes()];
        PriceResponse response = new PriceResponse(shard, model, Arrays.copyOf(message, shape.rows()));
        for (int k = 0; k < shard.destinations(); k++) {
            response.moveTo(k);
            shape.sumAlong(shard.routes(k), vector, along);
            for (int origin = 0; origin < along.length; origin++) {
                along[origin] *= response.curvature(origin);
            }
            shape.addLoads(shard.routes(k), along, result);
        }
        return result;
    }

    /** A x′, which bounds the Hessian's diagonal and is zero on a row that no open pair uses; then Σ ψ(g). */
    public static double[] survey(PairShard shard, PairModel model, double[] prices) {
        RoutingShape shape = shard.shape();
        double[] result = new double[shape.rows() + 1];
        PriceResponse response = new PriceResponse(shard, model, prices);
        for (int k = 0; k < shard.destinations(); k++) {
            response.moveTo(k);
            result[shape.rows()] += response.potential(response.prior);
            shape.addLoads(shard.routes(k), response.toCurvatures(), result);
        }
        return result;
    }

    /** Only the sums of {@link Turns}, weighted by x′. */
    public static double[] turns(PairShard shard, PairModel model, Turns turns, double[] prices) {
        double[] sums = new double[turns.length()];
        PriceResponse response = new PriceResponse(shard, model, prices);
        for (int k = 0; k < shard.destinations(); k++) {
            response.moveTo(k);
            turns.add(shard.routes(k), response.toCurvatures(), sums);
        }
        return sums;
    }

    /** Ax, then Σ φ(x), for the very demands that are written out, without the known ones. */
    public static double[] audit(PairShard shard, PricedMatrix answer) {
        RoutingShape shape = shard.shape();
        double[] result = new double[shape.rows() + 1];
        double[] prior = new double[shape.nodes()];
        double[] alike = Vectors.filled(shape.nodes(), 1);
        IntFunction<double[]> columns = answer.estimatesOf(shard);
        for (int k = 0; k < shard.destinations(); k++) {
            double[] demands = columns.apply(k);
            shard.prior(k, answer.model(), prior);
            double[] dispersions = shard.dispersions(k, answer.model()).orElse(alike);
            for (int origin = 0; origin < prior.length; origin++) {
                result[shape.rows()] +=
                        answer.model().cost().cost(prior[origin], demands[origin]) / dispersions[origin];
            }
            shape.addLoads(shard.routes(k), demands, result);
        }
        return result;
    }

    /** Only Ax, for the known pairs. */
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

    /** Gives the mean of (Aᵀz)² over vectors z that stand end to end, for the pairs to the k-th destination. */
    public static IntFunction<double[]> meanSquaresAlong(PairShard shard, double[] packed) {
        RoutingShape shape = shard.shape();
        Packet packet = new Packet(packed);
        List<double[]> vectors = IntStream.range(0, packed.length / shape.rows())
                .mapToObj(k -> packet.take(shape.rows()))
                .toList();
        double[] along = new double[shape.nodes()];
        return k -> {
            double[] squares = new double[along.length];
            for (double[] vector : vectors) {
                shape.sumAlong(shard.routes(k), vector, along);
                for (int origin = 0; origin < along.length; origin++) {
                    squares[origin] += along[origin] * along[origin];
                }
            }
            Vectors.scale(squares, 1.0 / vectors.size());
            return squares;
        };
    }

    /** Only the greatest (Aᵀu)ₚ / (Aᵀv)ₚ over open pairs p, or 0. The message is the prices, u and v. */
    public static double[] greatestRatio(PairShard shard, PairModel model, double[] message) {
        RoutingShape shape = shard.shape();
        int rows = shape.rows();
        double[] u = Arrays.copyOfRange(message, rows, 2 * rows);
        double[] v = Arrays.copyOfRange(message, 2 * rows, 3 * rows);
        double[] above = new double[shape.nodes()];
        double[] below = new double[shape.nodes()];
        PriceResponse open = new PriceResponse(shard, model, Arrays.copyOf(message, rows));
        double greatest = 0;
        for (int k = 0; k < shard.destinations(); k++) {
            open.moveTo(k);
            shape.sumAlong(shard.routes(k), u, above);
            shape.sumAlong(shard.routes(k), v, below);
            for (int origin = 0; origin < above.length; origin++) {
                if (open.demands[origin] > 0 && below[origin] > 0) {
                    greatest = Math.max(greatest, above[origin] / below[origin]);
                }
            }
        }
        return new double[] {greatest};
    }
}
