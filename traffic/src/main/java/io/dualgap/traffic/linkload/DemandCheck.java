package io.dualgap.traffic.linkload;

import io.dualgap.methods.Certificate;
import io.dualgap.methods.Iterate;
import io.dualgap.methods.linalg.Cholesky;
import io.dualgap.methods.linalg.SymmetricMatrix;
import io.dualgap.methods.linalg.Vectors;
import io.dualgap.methods.shard.Shards;
import io.dualgap.methods.smooth.Evaluation;
import io.dualgap.methods.smooth.LineSearch;
import io.dualgap.traffic.graph.RoutingShape;
import io.dualgap.traffic.pairs.PairModel;
import io.dualgap.traffic.pairs.PairShard;
import io.dualgap.traffic.pairs.PriceResponse;
import java.io.Serializable;
import java.util.Optional;

/**
 * Ends Newton's method by holding each demand to its own size. A small demand that only a difference of large readings
 * shows can be anything while the gap and every reading meet the tolerance, so steps go on until the next would move no
 * demand by more than √tol of itself.
 *
 * <p>Readings that were rounded disagree in their last digits, which shows as a residual that no step removes. No
 * demand is held more closely than that. If the steps stop gaining all the same, the certificate says nothing of single
 * demands.
 */
record DemandCheck(LinkLoadDual dual, Shards<PairShard> shards, SlotProblem problem) {
    /** A demand that tends to zero is measured against this share of the readings on its route. */
    private static final double LEAST_SHARE = 1e-9;

    /** What makes the Hessian of dependent readings regular, as a share of its diagonal. */
    private static final double LEAST_SHIFT = 1e-15;

    /** How far beyond the readings' disagreement a change must go to count. */
    private static final double MARGIN = 30;

    /** Steps in which the decrement may fail to halve. */
    private static final int PATIENCE = 20;

    /**
     * What a step d does to the demands, with Δx = x′ Aᵀd.
     *
     * @param error the greatest |Δx| over that demand's own scale
     * @param decrement the greatest Δx² / x′
     */
    private record Change(double error, double decrement) implements Serializable {}

    private record Trial(double[] prices, double[] step, double[] inverseSizes) implements Serializable {}

    Iterate finish(Evaluation start, double tolerance) {
        double[] unexplained = unexplained(start);
        double shift = Math.max(LEAST_SHIFT, MARGIN * Vectors.norm(unexplained, Double.POSITIVE_INFINITY));
        double blur = MARGIN * Vectors.norm(Vectors.multiply(unexplained, problem.scales()), Double.POSITIVE_INFINITY);
        Evaluation at = start;
        Evaluation best = start;
        double least = Double.POSITIVE_INFINITY;
        for (int idle = 0; idle < PATIENCE; idle++) {
            Optional<double[]> newton = newtonStep(at, shift);
            if (newton.isEmpty()) {
                break;
            }
            Change change = change(at.point(), newton.get(), blur);
            Certificate whole = at.certificate().withCoefficientError(Certificate.Check.NEWTON_STEP, change.error);
            if (whole.error() <= tolerance) {
                return at.withCertificate(whole);
            }
            if (change.decrement < least / 2) {
                least = change.decrement;
                idle = 0;
                best = at.certificate().error() <= tolerance ? at : best;
            }
            Optional<LineSearch.Step> step =
                    LineSearch.search(y -> dual.evaluateWithHessian(y).evaluation(), at, newton.get(), dual.l1());
            if (step.isEmpty()) {
                break;
            }
            at = step.get().evaluation();
        }
        return best;
    }

    /** The residual that the shift absorbs, over the scales. Soft readings cannot disagree. */
    private double[] unexplained(Evaluation at) {
        return (problem.isExact() ? newtonStep(at, LEAST_SHIFT) : Optional.<double[]>empty())
                .map(step -> Vectors.times(LEAST_SHIFT, step))
                .orElse(new double[at.point().length]);
    }

    private Optional<double[]> newtonStep(Evaluation at, double leastShift) {
        SymmetricMatrix hessian = dual.evaluateWithHessian(at.point()).hessian();
        for (double shift = leastShift; shift < 1e4 * leastShift; shift *= 10) {
            Optional<Cholesky> factor = Cholesky.of(hessian.plusDiagonal(shift, problem.scales()));
            if (factor.isPresent()) {
                return Optional.of(factor.get().solve(Vectors.times(-1, at.gradient())));
            }
        }
        return Optional.empty();
    }

    private Change change(double[] point, double[] step, double blur) {
        dual.meter().chargeRound(1);
        PairModel model = problem.model();
        double[] zeros = new double[problem.fixedPrices().length];
        return shards.max(
                new Trial(
                        problem.prices(point),
                        problem.spread(step, zeros),
                        problem.spread(problem.inverseSizes(), zeros)),
                (shard, sent) -> greatestChange(shard, model, sent, blur));
    }

    private static Change greatestChange(PairShard shard, PairModel model, Trial trial, double blur) {
        RoutingShape shape = shard.shape();
        PriceResponse response = new PriceResponse(shard, model, trial.prices);
        double[] priceChange = new double[shape.nodes()];
        double[] quietness = new double[shape.nodes()];
        double error = 0;
        double decrement = 0;
        for (int k = 0; k < shard.destinations(); k++) {
            response.moveTo(k);
            shape.sumAlong(shard.routes(k), trial.step, priceChange);
            shape.sumAlong(shard.routes(k), trial.inverseSizes, quietness);
            for (int origin = 0; origin < quietness.length; origin++) {
                double change = response.curvature(origin) * priceChange[origin];
                if (Math.abs(change) > blur && quietness[origin] > 0) {
                    double scale = Math.max(Math.abs(response.demands[origin]), LEAST_SHARE / quietness[origin]);
                    error = Math.max(error, Math.abs(change) / scale);
                    decrement = Math.max(decrement, change * priceChange[origin]);
                }
            }
        }
        return new Change(error, decrement);
    }
}
