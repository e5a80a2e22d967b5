package io.dualgap.traffic.linkload;

import io.dualgap.methods.Iterate;
import io.dualgap.methods.Method;
import io.dualgap.methods.linalg.SparseRows;
import io.dualgap.methods.linalg.Vectors;
import io.dualgap.methods.random.AcceleratedCoordinates;
import io.dualgap.methods.random.Coordinates;
import io.dualgap.methods.shard.Seeds;
import io.dualgap.methods.smooth.Evaluation;
import io.dualgap.traffic.pairs.PairCost;
import io.dualgap.traffic.pairs.PairShard;
import io.dualgap.traffic.pairs.PriceResponse;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.DoubleStream;

/**
 * A slot's problem by coordinates, from either side, for the thesis's {@link AcceleratedCoordinates}. Its cost must be
 * quadratic: Σ (x − g)² / 2h, with x ≥ 0 unless demands are signed. A draw needs one row or column of A, so A is
 * written out, and all in one task. A step is one draw for each coordinate, and the dual's own certificate.
 */
final class PairCoordinates {
    /** The primal's rate falls with the softness. A reading with less than this share of its scale is lent the rest. */
    private static final double FIRST_SOFTNESS = 0.03;

    /** That share is halved, down to the least, whenever new multipliers leave more than this much of the misfit. */
    private static final double SLOW = 0.9;

    private static final double LEAST_SOFTNESS = 1e-6;

    /** The multipliers move when the demands are this much nearer to their prices' response than to the readings. */
    private static final double SETTLED = 0.3;

    private final LinkLoadDual dual;
    private final SlotProblem problem;
    private final boolean signed;

    /** A row for each open pair, over the readings in the fit. */
    private final SparseRows routes;

    private final double[] g;
    private final double[] h;

    PairCoordinates(LinkLoadDual dual, List<PairShard> shards, SlotProblem problem) {
        SparseRows.Builder rows = new SparseRows.Builder();
        DoubleStream.Builder priors = DoubleStream.builder();
        DoubleStream.Builder curvatures = DoubleStream.builder();
        int[] positions = problem.positions();
        for (PairShard shard : shards) {
            PriceResponse open = new PriceResponse(shard, problem.model(), problem.fixedPrices());
            for (int k = 0; k < shard.destinations(); k++) {
                open.moveTo(k);
                SparseRows columns = shard.columns(k);
                for (int origin : Vectors.where(columns.rows(), each -> open.demands[each] > 0)) {
                    addRoute(columns, origin, positions, rows);
                    priors.add(open.prior[origin]);
                    curvatures.add(open.curvature(origin));
                }
            }
        }
        this.dual = dual;
        this.problem = problem;
        this.signed = problem.model().cost() == PairCost.SIGNED_SQUARE;
        this.routes = rows.build();
        this.g = priors.build().toArray();
        this.h = curvatures.build().toArray();
        dual.meter().chargePasses(1);
    }

    private static void addRoute(SparseRows columns, int origin, int[] positions, SparseRows.Builder rows) {
        for (int e = columns.start(origin); e < columns.start(origin + 1); e++) {
            if (positions[columns.columns()[e]] >= 0) {
                rows.add(positions[columns.columns()[e]], columns.values()[e]);
            }
        }
        rows.endRow();
    }

    /** The demands that the prices t of their routes call forth. */
    private double response(int pair, double t) {
        double x = g[pair] + h[pair] * t;
        return signed || x > 0 ? x : 0;
    }

    private Evaluation certify(double[] prices) {
        dual.meter().chargePasses(1);
        return dual.evaluate(prices);
    }

    /** The dual, with each price scaled to a smoothness of 1. Its image is Aᵀy. */
    Method.Run onPrices(long seed) {
        SparseRows readings = routes.transposed(problem.rows().length);
        double[] units =
                Vectors.of(readings.rows(), i -> 1 / Math.sqrt(readings.dotSquares(i, h) + problem.softness()[i]));
        Coordinates function = new Coordinates() {
            @Override
            public double[] smoothness() {
                return Vectors.filled(units.length, 1);
            }

            @Override
            public int imageLength() {
                return g.length;
            }

            @Override
            public void addToImage(int i, double move, double[] image) {
                readings.addTo(i, units[i] * move, image);
            }

            @Override
            public double partial(int i, Tracked first, double factor, Tracked second) {
                double slope = problem.softness()[i] * units[i] * (first.point()[i] + factor * second.point()[i])
                        - problem.readings()[i];
                for (int e = readings.start(i); e < readings.start(i + 1); e++) {
                    int pair = readings.columns()[e];
                    slope += readings.values()[e] * response(pair, first.image()[pair] + factor * second.image()[pair]);
                }
                return units[i] * slope;
            }
        };
        return new AcceleratedCoordinates(
                function, Vectors.divide(dual.start(), units), point -> certify(Vectors.multiply(units, point)), seed);
    }

    /** Solves one {@link Primal} after another, as in the method of multipliers. */
    Method.Run onDemands(long seed) {
        SplittableRandom seeds = Seeds.random(seed);
        double[] start = Vectors.of(g.length, pair -> response(pair, routes.dot(pair, dual.start())));
        return new Method.Run() {
            private double least = FIRST_SOFTNESS;
            private double lastUnmet = Double.POSITIVE_INFINITY;
            private Primal primal = new Primal(least, dual.start(), start, seeds.nextLong());

            @Override
            public Iterate current() {
                return primal.run.current();
            }

            @Override
            public boolean step() {
                if (primal.settled) {
                    least = primal.unmet > SLOW * lastUnmet ? Math.max(LEAST_SOFTNESS, least / 2) : least;
                    lastUnmet = primal.unmet;
                    primal = new Primal(least, current().point(), primal.demands, seeds.nextLong());
                }
                return primal.run.step();
            }
        };
    }

    /**
     * Σ (x − g)² / 2h + Σ (Ax − b − (s′ − s) m)ᵢ² / 2s′ᵢ, for the softness s′ that includes what was lent, with each
     * demand scaled to a smoothness of 1. Its image is Ax. What is certified and written is the response to the prices
     * (b − Ax + (s′ − s) m) / s′. The multipliers m follow those prices, so the loan changes no optimum.
     */
    private final class Primal implements Coordinates {

        private final double[] weights;
        private final double[] units;

        /** (s′ − s) m / s′. */
        private final double[] multipliers;

        private final AcceleratedCoordinates run;
        private double[] demands;
        private double unmet;
        private boolean settled;

        /** @param least the share of its scale that every reading's softness is made up to */
        Primal(double least, double[] prices, double[] start, long seed) {
            double[] own = problem.softness();
            double[] lent = Vectors.of(own.length, i -> Math.max(own[i], least * problem.scales()[i]));
            double[] inverses = Vectors.power(lent, -1);

            this.weights = inverses;
            this.units = Vectors.of(g.length, pair -> 1 / Math.sqrt(1 / h[pair] + routes.dotSquares(pair, inverses)));
            this.multipliers = Vectors.of(own.length, i -> (1 - own[i] / lent[i]) * prices[i]);
            this.demands = start;
            this.run = new AcceleratedCoordinates(this, Vectors.divide(start, units), this::certified, seed);
        }

        private Iterate certified(double[] reached) {
            demands = Vectors.multiply(units, reached);
            double[] misfit = problem.readings().clone();
            for (int pair = 0; pair < g.length; pair++) {
                routes.addTo(pair, -demands[pair], misfit);
            }
            Evaluation at = certify(Vectors.plus(multipliers, 1, Vectors.multiply(weights, misfit)));
            double[] left = Vectors.minus(misfit, Vectors.multiply(problem.softness(), at.point()));
            unmet = size(left);
            settled = size(Vectors.plus(at.gradient(), 1, left)) < SETTLED * unmet;
            return at;
        }

        private double size(double[] loads) {
            return Math.sqrt(Vectors.squaredNormOver(loads, problem.scales()));
        }

        @Override
        public double[] smoothness() {
            return Vectors.filled(g.length, 1);
        }

        @Override
        public boolean isNonnegative() {
            return !signed;
        }

        @Override
        public int imageLength() {
            return weights.length;
        }

        @Override
        public void addToImage(int pair, double move, double[] image) {
            routes.addTo(pair, units[pair] * move, image);
        }

        @Override
        public double partial(int pair, Tracked first, double factor, Tracked second) {
            double slope = (units[pair] * (first.point()[pair] + factor * second.point()[pair]) - g[pair]) / h[pair];
            for (int e = routes.start(pair); e < routes.start(pair + 1); e++) {
                int i = routes.columns()[e];
                slope += routes.values()[e]
                        * (weights[i] * (first.image()[i] + factor * second.image()[i] - problem.readings()[i])
                                - multipliers[i]);
            }
            return units[pair] * slope;
        }
    }
}
