package io.dualgap.traffic.linkload;

import io.dualgap.methods.Meter;
import io.dualgap.methods.linalg.Basis;
import io.dualgap.methods.linalg.Cholesky;
import io.dualgap.methods.linalg.ConjugateGradients;
import io.dualgap.methods.linalg.SparseRows;
import io.dualgap.methods.linalg.SymmetricMatrix;
import io.dualgap.methods.linalg.Vectors;
import io.dualgap.methods.shard.Seeds;
import io.dualgap.methods.shard.Shards;
import io.dualgap.methods.shard.SharedValue;
import io.dualgap.methods.smooth.Evaluation;
import io.dualgap.traffic.graph.Topology;
import io.dualgap.traffic.pairs.PairModel;
import io.dualgap.traffic.pairs.PairShard;
import io.dualgap.traffic.pairs.Passes;
import io.dualgap.traffic.pairs.PriceResponse;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.IntFunction;

/**
 * How far one slot's readings pin down each pair: the share of a small change in its true demand that its estimate
 * would follow. For a pair with route a and response x′ it is x′ aᵀ H⁻¹ a, where H is the dual's Hessian. It is 1 for a
 * pair that the readings fix, and near 0 for one that is mostly prior. Over all pairs it adds up to the readings' rank.
 */
public final class Resolution {
    private static final double RIDGE = 1e-9;
    private static final int PROBES = 24;
    private static final double REDUCTION = 1e-3;
    private static final int MAX_PRODUCTS = 200;

    private Resolution() {}

    /** The figures of the pairs to a shard's k-th destination, from the response there. */
    private interface Gauge extends Serializable {
        double[] of(PairShard shard, int k, PriceResponse response);
    }

    /** Gives each shard's figures by destination, then by origin. */
    public static Shards.View<PairShard, IntFunction<double[]>> of(
            Shards<PairShard> shards, SlotFit fit, Formulation formulation, SharedValue<Topology> topology) {
        PairModel model = fit.answer().model();
        Meter meter = new Meter();
        double[] knownLoads = shards.sum(shard -> Passes.knownLoads(shard, model.known(), topology.get()));
        SlotProblem problem = formulation.problem(shards, model, Evidence.of(fit.readings(), knownLoads), meter);
        double[] point = SlotSolver.startFrom(fit, problem);
        LinkLoadDual dual = new LinkLoadDual(
                shards,
                problem,
                topology,
                point,
                SlotSolver.Choice.fastest(topology.get().shape()),
                new KeptPreconditioner(),
                meter);
        Gauge gauge = dual.formsHessian() ? exact(dual, problem, point) : probed(shards, dual, problem, point);
        double[] prices = problem.prices(point);
        return shard -> {
            PriceResponse response = new PriceResponse(shard, model, prices);
            return k -> {
                response.moveTo(k);
                double[] shares = gauge.of(shard, k, response);
                double[] along = new double[shares.length];
                shard.shape().sumAlong(shard.routes(k), prices, along);
                Arrays.setAll(
                        shares,
                        origin -> along[origin] == Double.NEGATIVE_INFINITY
                                ? 1
                                : Math.max(0, Math.min(1, shares[origin])));
                model.known().forEachTo(shard.destination(k), (origin, demand) -> shares[origin] = 1);
                return shares;
            };
        };
    }

    private static Gauge exact(LinkLoadDual dual, SlotProblem problem, double[] point) {
        SymmetricMatrix inverse = Cholesky.of(
                        dual.evaluateWithHessian(point).hessian().plusDiagonal(RIDGE, problem.scales()))
                .orElseThrow()
                .inverse()
                .scatter(problem.rows(), problem.fixedPrices().length);
        return (shard, k, response) -> {
            SparseRows routes = shard.columns(k);
            return Vectors.of(
                    routes.rows(), origin -> response.curvature(origin) * routes.quadraticForm(origin, inverse));
        };
    }

    /**
     * Changes every demand and reading at random, and solves for what the estimate follows. A pair's figure is the mean
     * square of that, over the same plus the mean square of the rest, which is exact at both ends.
     */
    private static Gauge probed(Shards<PairShard> shards, LinkLoadDual dual, SlotProblem problem, double[] point) {
        Evaluation at = dual.evaluate(point);
        Basis preconditioner = dual.preconditionerAt(point);
        PairModel model = problem.model();
        double[] prices = problem.prices(point);
        List<double[]> answers = new ArrayList<>();
        for (int probe = 0; probe < PROBES; probe++) {
            double[] loads = Vectors.select(
                    shards.sum(
                            probe,
                            (shard, number) -> loadsOfProbe(shard, new PriceResponse(shard, model, prices), number)),
                    problem.rows());
            double[] noise = signs(-1, probe, loads.length);
            Arrays.setAll(loads, i -> loads[i] + noise[i] * Math.sqrt(problem.softness()[i]));
            double[] answer = ConjugateGradients.solve(
                    vector -> Vectors.plus(
                            dual.hessianTimes(at, vector), RIDGE, Vectors.multiply(problem.scales(), vector)),
                    preconditioner,
                    loads,
                    REDUCTION,
                    MAX_PRODUCTS);
            answers.add(problem.spread(answer, new double[prices.length]));
        }
        return (shard, k, response) -> {
            double[] followed = new double[shard.shape().nodes()];
            double[] missed = new double[followed.length];
            double[] along = new double[followed.length];
            for (int probe = 0; probe < PROBES; probe++) {
                double[] signs = signs(shard.destination(k), probe, along.length);
                shard.shape().sumAlong(shard.routes(k), answers.get(probe), along);
                for (int origin = 0; origin < along.length; origin++) {
                    double move = Math.sqrt(response.curvature(origin)) * along[origin];
                    followed[origin] += move * move;
                    missed[origin] += (signs[origin] - move) * (signs[origin] - move);
                }
            }
            return Vectors.divide(followed, Vectors.plus(followed, 1, missed));
        };
    }

    private static double[] loadsOfProbe(PairShard shard, PriceResponse response, int probe) {
        double[] loads = new double[shard.shape().rows()];
        for (int k = 0; k < shard.destinations(); k++) {
            response.moveTo(k);
            double[] changes = signs(shard.destination(k), probe, shard.shape().nodes());
            Arrays.setAll(changes, origin -> changes[origin] * Math.sqrt(response.curvature(origin)));
            shard.shape().addLoads(shard.routes(k), changes, loads);
        }
        return loads;
    }

    private static double[] signs(int destination, int probe, int count) {
        SplittableRandom random = Seeds.random(0, destination, probe);
        return Vectors.of(count, any -> random.nextBoolean() ? 1 : -1);
    }
}
