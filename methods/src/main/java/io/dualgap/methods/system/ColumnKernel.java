package io.dualgap.methods.system;

import io.dualgap.methods.audit.ModelSums;
import io.dualgap.methods.dual.PrimalAverage;
import io.dualgap.methods.linalg.DoubleDouble;
import io.dualgap.methods.linalg.Ray;
import io.dualgap.methods.linalg.SymmetricMatrix;
import java.io.Serializable;

/** A shard's passes for {@link AffineDual}: each variable's response to the prices, and sums of it over columns. */
record ColumnKernel(boolean entropy, boolean simplex, int prices) implements Serializable {
    // The vectors that SystemSpec gives a slab of columns.
    private static final int PRIOR = 0;
    private static final int COST = 1;
    private static final int LOWER = 2;
    private static final int UPPER = 3;

    static ColumnKernel of(SystemSpec spec) {
        return new ColumnKernel(spec.goal() == Goal.ENTROPY, spec.simplex(), spec.prices());
    }

    private double price(Slab slab, int k, double[] y) {
        return slab.vectors().dot(k, y) + (simplex ? y[prices - 1] : 0);
    }

    private double respond(Slab slab, int k, double[] y) {
        return respondTo(slab, k, price(slab, k, y) - slab.data()[COST][k]);
    }

    /** Nearly parallel rows have huge prices that cancel. */
    private DoubleDouble exactPrice(Slab slab, int k, double[] y) {
        return slab.vectors().extendedDot(k, y, 0, 1).plus(simplex ? y[prices - 1] : 0);
    }

    private double respondExactly(Slab slab, int k, double[] y) {
        DoubleDouble t = exactPrice(slab, k, y).plus(-slab.data()[COST][k]);
        return entropy
                ? respondTo(slab, k, t.high())
                : clip(slab, k, t.plus(slab.data()[PRIOR][k]).high());
    }

    private double respondTo(Slab slab, int k, double t) {
        double g = slab.data()[PRIOR][k];
        return clip(slab, k, !entropy ? g + t : g == 0 ? 0 : g * Math.exp(t));
    }

    private static double clip(Slab slab, int k, double unclipped) {
        return Math.max(slab.data()[LOWER][k], Math.min(slab.data()[UPPER][k], unclipped));
    }

    private double cost(Slab slab, int k, double x) {
        double g = slab.data()[PRIOR][k];
        return slab.data()[COST][k] * x
                + (!entropy ? (x - g) * (x - g) / 2 : x > 0 ? x * logOfRatio(x, g) - (x - g) : g);
    }

    private static double logOfRatio(double x, double g) {
        return Math.abs(x - g) < 0.01 * g ? Math.log1p((x - g) / g) : Math.log(x / g);
    }

    private double curvature(Slab slab, int k, double x) {
        return x <= slab.data()[LOWER][k] || x >= slab.data()[UPPER][k] ? 0 : entropy ? x : 1;
    }

    private void addTo(Slab slab, int k, double factor, double[] target) {
        slab.vectors().addTo(k, factor, target);
        target[prices - 1] += simplex ? factor : 0;
    }

    /** Kx and the cost, for the response x. */
    record Loads(double[] rows, double cost) implements Serializable {}

    /** For each row: the Hessian's diagonal as if no bound were met, Σ K², Σ |K| and Kx. */
    record Survey(double[] diagonal, double[] squares, double[] lengths, double[] loads) implements Serializable {}

    record Curved(Loads loads, SymmetricMatrix hessian) implements Serializable {}

    /** The most that d · Kx can be on the box's finite sides, and the squared pull toward its infinite ones. */
    record Support(double finite, double squaredPull) implements Serializable {}

    Loads loads(Slab slab, double[] y) {
        double[] rows = new double[prices];
        double cost = 0;
        for (int k = 0; k < slab.size(); k++) {
            double x = respond(slab, k, y);
            addTo(slab, k, x, rows);
            cost += cost(slab, k, x);
        }
        return new Loads(rows, cost);
    }

    Survey survey(Slab slab, double[] y) {
        double[] diagonal = new double[prices];
        double[] squares = new double[prices];
        double[] sizes = new double[prices];
        for (int k = 0; k < slab.size(); k++) {
            double weight = entropy ? respond(slab, k, y) : 1;
            slab.vectors().addSquaresTo(k, weight, diagonal);
            slab.vectors().addSquaresTo(k, 1, squares);
            diagonal[prices - 1] += simplex ? weight : 0;
            squares[prices - 1] += simplex ? 1 : 0;
            slab.vectors().addSizesTo(k, 1, sizes);
            sizes[prices - 1] += simplex ? 1 : 0;
        }
        return new Survey(diagonal, squares, sizes, loads(slab, y).rows);
    }

    Curved hessian(Slab slab, double[] y) {
        SymmetricMatrix hessian = SymmetricMatrix.zeros(prices);
        double[] withOnes = new double[prices];
        for (int k = 0; k < slab.size(); k++) {
            double curvature = curvature(slab, k, respond(slab, k, y));
            slab.vectors().addOuterProductTo(k, curvature, hessian);
            addTo(slab, k, curvature, withOnes);
        }
        for (int i = 0; simplex && i < prices; i++) {
            hessian.add(prices - 1, i, withOnes[i]);
        }
        return new Curved(loads(slab, y), hessian);
    }

    double[] hessianTimes(Slab slab, Ray ray) {
        double[] product = new double[prices];
        for (int k = 0; k < slab.size(); k++) {
            addTo(
                    slab,
                    k,
                    curvature(slab, k, respond(slab, k, ray.point())) * price(slab, k, ray.direction()),
                    product);
        }
        return product;
    }

    Support support(Slab slab, double[] d) {
        double finite = 0;
        double squaredPull = 0;
        for (int k = 0; k < slab.size(); k++) {
            double t = price(slab, k, d);
            double side = entropy && slab.data()[PRIOR][k] == 0 ? 0 : slab.data()[t > 0 ? UPPER : LOWER][k];
            if (Double.isFinite(side)) {
                finite += t * side;
            } else {
                squaredPull += t * t;
            }
        }
        return new Support(finite, squaredPull);
    }

    double[] variables(Slab slab, PrimalAverage average) {
        double[] mean = new double[slab.size()];
        for (int i = 0; i < average.weights().length; i++) {
            for (int k = 0; k < slab.size(); k++) {
                mean[k] += average.weights()[i] * respondExactly(slab, k, average.points()[i]);
            }
        }
        return mean;
    }

    /** The cost, Kx and the Hessian. */
    ModelSums.Totals expand(Slab slab, PrimalAverage average, ModelSums.Layout layout) {
        double[] x = variables(slab, average);
        double[] y = average.points()[average.points().length - 1];
        ModelSums sums = new ModelSums(layout);
        for (int k = 0; k < slab.size(); k++) {
            sums.clear().put(slab.vectors(), k, 1, 0, 1);
            if (simplex) {
                sums.put(prices - 1, 1);
            }
            sums.addValue(DoubleDouble.of(cost(slab, k, x[k])), 0);
            sums.addSlope(x[k]);
            double curvature = curvature(slab, k, x[k]);
            if (curvature > 0) {
                sums.addCurvature(curvature, y);
            } else if (layout.kinks()) {
                sums.addCurvatureBeyondKink(entropy ? x[k] : 1);
            }
        }
        return sums.totals();
    }

    /** The most that a move in the prices changes one variable, over its size, a unit, or a share of its terms. */
    double greatestChange(Slab slab, Ray move, double unit, double shareOfTerms) {
        double[] y = move.point();
        double greatest = 0;
        for (int k = 0; k < slab.size(); k++) {
            double x = respondExactly(slab, k, y);
            double curvature = curvature(slab, k, x);
            double change =
                    curvature * Math.abs(exactPrice(slab, k, move.direction()).high());
            double least =
                    Math.max(unit, shareOfTerms * curvature * slab.vectors().dotSizes(k, y));
            greatest = Math.max(greatest, change == 0 ? 0 : change / Math.max(Math.abs(x), least));
        }
        return greatest;
    }
}
