package io.dualgap.traffic.pairs;

import io.dualgap.methods.kernel.Exponential;
import io.dualgap.methods.linalg.Vectors;
import io.dualgap.traffic.graph.HopRoutes;
import io.dualgap.traffic.graph.Routes;
import java.util.Arrays;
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
    /** exp(y) for each row, where the cost is the entropy and no price is extreme; or else empty. */
    private final double[] factors;

    /** Each origin's factor in the prior, times that of its ingress. */
    private final double[] origins;

    /** A price of −∞ closes a row to all traffic. */
    public PriceResponse(PairShard shard, PairModel model, double[] prices) {
        this.shard = shard;
        this.model = model;
        this.prices = prices;
        this.prior = new double[shard.shape().nodes()];
        this.demands = new double[prior.length];
        this.factors = model.cost() == PairCost.ENTROPY && isModerate(prices) ? prices.clone() : new double[0];
        Exponential.inPlace(factors);
        this.origins = factors.length == 0
                ? factors
                : Vectors.multiply(
                        model.byOrigin(),
                        Arrays.copyOfRange(
                                factors,
                                shard.shape().ingressRow(0),
                                shard.shape().egressRow(0)));
    }

    private static boolean isModerate(double[] prices) {
        for (double price : prices) {
            if (Math.abs(price) > MAX_PRICE_TO_MULTIPLY && price != Double.NEGATIVE_INFINITY) {
                return false;
            }
        }
        return true;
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
        if (isPlainEntropy()) {
            return Vectors.sum(at);
        }
        double sum = 0;
        for (int origin = 0; origin < prior.length; origin++) {
            sum += model.cost().potential(prior[origin], at[origin]) / dispersion(origin);
        }
        return sum;
    }

    /** Overwrites the demands with their derivatives x′, and returns them. */
    double[] toCurvatures() {
        for (int origin = 0; !isPlainEntropy() && origin < demands.length; origin++) {
            demands[origin] = curvature(origin);
        }
        return demands;
    }

    /** Fills {@link #prior} and {@link #demands} for the shard's k-th destination. */
    public void moveTo(int k) {
        if (!respond(k)) {
            shard.prior(k, model, prior);
        }
    }

    /**
     * Fills {@link #demands}. Returns whether it has also filled {@link #prior}, which a plain entropy can do without.
     */
    boolean respond(int k) {
        dispersions = shard.dispersions(k, model).orElse(null);
        Routes routes = shard.routes(k);
        if (factors.length > 0 && dispersions == null) {
            double last = model.byDestination()[routes.destination()]
                    * factors[shard.shape().egressRow(routes.destination())];
            if (routes instanceof HopRoutes hops && hops.isTree()) {
                hops.multiplyAlong(factors, last, demands);
            } else {
                routes.sumAlong(prices, demands);
                Exponential.inPlace(demands);
                Vectors.scale(demands, last);
            }
            Vectors.scale(demands, origins);
            shard.weigh(k, model, demands);
            return false;
        }
        shard.prior(k, model, prior);
        shard.shape().sumAlong(routes, prices, demands);
        if (dispersions != null) {
            Vectors.scale(demands, dispersions);
        }
        PairCost cost = model.cost();
        for (int origin = 0; origin < demands.length; origin++) {
            demands[origin] = cost.respond(prior[origin], demands[origin]);
        }
        return true;
    }
}
