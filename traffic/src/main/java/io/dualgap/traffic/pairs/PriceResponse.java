package io.dualgap.traffic.pairs;

import io.dualgap.traffic.graph.RoutingShape;
import io.dualgap.traffic.graph.TreeRoutes;
import org.jspecify.annotations.Nullable;

/** The demands that prices call forth on a shard, one destination at a time. One instance serves one thread. */
public final class PriceResponse {
    /** Beyond this price a product along a route could overflow or underflow where the sum would not. */
    private static final double MAX_PRICE_TO_MULTIPLY = 30;

    /** The current destination's priors g, by origin. */
    public final double[] prior;

    /** The current destination's demands x, by origin. Callers may overwrite them. */
    public final double[] demands;

    /** Each pair's cost is divided by its dispersion s, so its response to a price t is the usual one to s·t. */
    private double @Nullable [] dispersions;

    private final PairShard shard;
    private final PairModel model;
    private final double[] prices;
    private final double @Nullable [] factors;

    /** A price of −∞ closes a row to all traffic. */
    public PriceResponse(PairShard shard, PairModel model, double[] prices) {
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

    public double dispersion(int origin) {
        return dispersions == null ? 1 : dispersions[origin];
    }

    /** Whether the potential is just the sum of the demands. */
    boolean isPlainEntropy() {
        return dispersions == null && model.cost() == PairCost.ENTROPY;
    }

    /** The derivative x′ of a pair's demand by its price. */
    public double curvature(int origin) {
        return dispersion(origin) * model.cost().curvature(prior[origin], demands[origin]);
    }

    /** Σ ψ over the current destination's pairs, at these demands. */
    double potential(double[] at) {
        double sum = 0;
        for (int origin = 0; origin < prior.length; origin++) {
            sum += model.cost().potential(prior[origin], at[origin]) / dispersion(origin);
        }
        return sum;
    }

    /** Overwrites the demands with their derivatives x′, and returns them. */
    double[] toCurvatures() {
        for (int origin = 0; origin < demands.length; origin++) {
            demands[origin] = curvature(origin);
        }
        return demands;
    }

    /** Fills {@link #prior} and {@link #demands} for the shard's k-th destination. */
    public void moveTo(int k) {
        shard.prior(k, model, prior);
        RoutingShape shape = shard.shape();
        dispersions = shard.dispersions(k, model).orElse(null);
        if (factors != null && dispersions == null && shard.routes(k) instanceof TreeRoutes tree) {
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
                demands[origin] = cost.respond(prior[origin], dispersion(origin) * demands[origin]);
            }
        }
    }
}
