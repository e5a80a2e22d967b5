package io.dualgap.estimate;

import io.dualgap.methods.linalg.SparseRows;
import io.dualgap.methods.linalg.SymmetricMatrix;
import io.dualgap.network.Routes;
import io.dualgap.network.Shape;
import io.dualgap.network.Turns;
import java.util.Arrays;
import java.util.function.IntFunction;

/** The passes over a shard's pairs. Each returns a value for every row of A, then the scalars that it names. */
final class Passes {
    private Passes() {}

    /** Ax, then Σ ψ(x), for the response x to the prices. */
    static double[] loads(PairShard shard, PairModel model, double[] prices) {
        Shape shape = shard.shape();
        PairCost cost = model.cost();
        double[] result = new double[shape.rows() + 1];
        PriceResponse response = new PriceResponse(shard, model, prices);
        for (int k = 0; k < shard.destinations(); k++) {
            response.moveTo(k);
            Routes routes = shard.routes(k);
            double potential = cost == PairCost.ENTROPY ? 0 : potential(cost, response.prior, response.demands);
            shape.addLoads(routes, response.demands, result);
            // The entropy's potential is the demand itself, which the egress has just summed.
            result[shape.rows()] +=
                    cost == PairCost.ENTROPY ? result[shape.egressRow(routes.destination())] : potential;
        }
        return result;
    }

    private static double potential(PairCost cost, double[] prior, double[] demands) {
        double sum = 0;
        for (int origin = 0; origin < prior.length; origin++) {
            sum += cost.potential(prior[origin], demands[origin]);
        }
        return sum;
    }

    /** As {@link #loads}, followed by the packed Hessian A diag(x′) Aᵀ. */
    static double[] loadsAndHessian(PairShard shard, PairModel model, double[] prices) {
        int rows = shard.shape().rows();
        double[] result = new double[rows + 1 + SymmetricMatrix.packedLength(rows)];
        SymmetricMatrix hessian = SymmetricMatrix.zeros(rows);
        PriceResponse response = new PriceResponse(shard, model, prices);
        for (int k = 0; k < shard.destinations(); k++) {
            response.moveTo(k);
            SparseRows columns = shard.columns(k);
            for (int origin = 0; origin < columns.rows(); origin++) {
                double curvature = model.cost().curvature(response.prior[origin], response.demands[origin]);
                columns.addOuterProductTo(origin, curvature, hessian);
            }
            result[rows] += potential(model.cost(), response.prior, response.demands);
            shard.shape().addLoads(shard.routes(k), response.demands, result);
        }
        System.arraycopy(hessian.packed(), 0, result, rows + 1, hessian.packed().length);
        return result;
    }

    /** A diag(x′) Aᵀ v. The message is the prices followed by v. */
    static double[] hessianTimes(PairShard shard, PairModel model, double[] message) {
        Shape shape = shard.shape();
        double[] vector = Arrays.copyOfRange(message, shape.rows(), message.length);
        double[] result = new double[shape.rows()];
        double[] along = new double[shape.nodes()];
        PriceResponse response = new PriceResponse(shard, model, Arrays.copyOf(message, shape.rows()));
        for (int k = 0; k < shard.destinations(); k++) {
            response.moveTo(k);
            shape.sumAlong(shard.routes(k), vector, along);
            for (int origin = 0; origin < along.length; origin++) {
                along[origin] *= model.cost().curvature(response.prior[origin], response.demands[origin]);
            }
            shape.addLoads(shard.routes(k), along, result);
        }
        return result;
    }

    /** A x′, which bounds the Hessian's diagonal and is zero on a row that no open pair uses; then Σ ψ(g). */
    static double[] survey(PairShard shard, PairModel model, double[] prices) {
        Shape shape = shard.shape();
        double[] result = new double[shape.rows() + 1];
        PriceResponse response = new PriceResponse(shard, model, prices);
        for (int k = 0; k < shard.destinations(); k++) {
            response.moveTo(k);
            result[shape.rows()] += potential(model.cost(), response.prior, response.prior);
            shape.addLoads(shard.routes(k), response.toCurvatures(), result);
        }
        return result;
    }

    /** Only the sums of {@link Turns}, weighted by x′. */
    static double[] turns(PairShard shard, PairModel model, Turns turns, double[] prices) {
        double[] sums = new double[turns.length()];
        PriceResponse response = new PriceResponse(shard, model, prices);
        for (int k = 0; k < shard.destinations(); k++) {
            response.moveTo(k);
            turns.add(shard.routes(k), response.toCurvatures(), sums);
        }
        return sums;
    }

    /** Ax, then Σ φ(x), for the very demands that are written out. */
    static double[] audit(PairShard shard, Answer answer) {
        Shape shape = shard.shape();
        double[] result = new double[shape.rows() + 1];
        double[] prior = new double[shape.nodes()];
        IntFunction<double[]> columns = answer.columnsOf(shard);
        for (int k = 0; k < shard.destinations(); k++) {
            double[] demands = columns.apply(k);
            shard.prior(k, answer.model(), prior);
            for (int origin = 0; origin < prior.length; origin++) {
                result[shape.rows()] += answer.model().cost().cost(prior[origin], demands[origin]);
            }
            shape.addLoads(shard.routes(k), demands, result);
        }
        return result;
    }

    /** Only the greatest (Aᵀu)ₚ / (Aᵀv)ₚ over open pairs p, or 0. The message is the prices, u and v. */
    static double[] greatestRatio(PairShard shard, PairModel model, double[] message) {
        Shape shape = shard.shape();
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
