package io.dualgap.estimate;

import io.dualgap.network.Shape;
import io.dualgap.network.TreeRoutes;
import org.jspecify.annotations.Nullable;

/** The demands that prices call forth on a shard, one destination at a time. One instance serves one thread. */
final class PriceResponse {
    /** Beyond this price a product along a route could overflow or underflow where the sum would not. */
    private static final double MAX_PRICE_TO_MULTIPLY = 30;

    /** The current destination's priors g, by origin. */
    final double[] prior;

    /** The current destination's demands x, by origin. Callers may overwrite them. */
    final double[] demands;

    private final PairShard shard;
    private final PairModel model;
    private final double[] prices;
    private final double @Nullable [] factors;

    /** A price of −∞ closes a row to all traffic. */
    PriceResponse(PairShard shard, PairModel model, double[] prices) {
        this.shard = shard;
        this.model = model;
        this.prices = prices;
        this.prior = new double[shard.shape().nodes()];
        this.demands = new double[prior.length];
        this.factors = model.cost() == PairCost.ENTROPY ? exponentials(prices) : null;
    }

    private static double @Nullable [] exponentials(double[] prices) {
        double[] factors = new double[prices.length];
        for (int row = 0; row < prices.length; row++) {
            if (Math.abs(prices[row]) > MAX_PRICE_TO_MULTIPLY && prices[row] != Double.NEGATIVE_INFINITY) {
                return null;
            }
            factors[row] = Math.exp(prices[row]);
        }
        return factors;
    }

    /** Overwrites the demands with their derivatives x′ by the price, and returns them. */
    double[] toCurvatures() {
        for (int origin = 0; origin < demands.length; origin++) {
            demands[origin] = model.cost().curvature(prior[origin], demands[origin]);
        }
        return demands;
    }

    /** Fills {@link #prior} and {@link #demands} for the shard's k-th destination. */
    void moveTo(int k) {
        shard.prior(k, model, prior);
        Shape shape = shard.shape();
        if (factors != null && shard.routes(k) instanceof TreeRoutes tree) {
            tree.multiplyAlong(factors, demands);
            double egress = factors[shape.egressRow(tree.destination())];
            int firstIngress = shape.ingressRow(0);
            for (int origin = 0; origin < demands.length; origin++) {
                demands[origin] *= prior[origin] * factors[firstIngress + origin] * egress;
            }
        } else {
            shape.sumAlong(shard.routes(k), prices, demands);
            PairCost cost = model.cost();
            for (int origin = 0; origin < demands.length; origin++) {
                demands[origin] = cost.respond(prior[origin], demands[origin]);
            }
        }
    }
}
