package io.dualgap.methods.system;

import io.dualgap.methods.linalg.SymmetricMatrix;
import io.dualgap.methods.shard.Packet;
import java.io.Serializable;

/** A shard's passes for {@link AffineDual}: each variable's response to the prices, and sums of it over columns. */
record ColumnKernel(boolean entropy, boolean simplex, int prices) implements Serializable {
    // The vectors that SystemSpec gives a slab of columns.
    private static final int PRIOR = 0;
    private static final int COST = 1;
    private static final int LOWER = 2;
    private static final int UPPER = 3;

    double price(Slab slab, int k, double[] y) {
        return slab.vectors().dot(k, y) + (simplex ? y[prices - 1] : 0);
    }

    double respond(Slab slab, int k, double[] y) {
        double t = price(slab, k, y) - slab.data()[COST][k];
        double g = slab.data()[PRIOR][k];
        double unclipped = !entropy ? g + t : g == 0 ? 0 : g * Math.exp(t);
        return Math.max(slab.data()[LOWER][k], Math.min(slab.data()[UPPER][k], unclipped));
    }

    double cost(Slab slab, int k, double x) {
        double g = slab.data()[PRIOR][k];
        return slab.data()[COST][k] * x + (!entropy ? (x - g) * (x - g) / 2 : x > 0 ? x * Math.log(x / g) - x + g : g);
    }

    double curvature(Slab slab, int k, double x) {
        return x <= slab.data()[LOWER][k] || x >= slab.data()[UPPER][k] ? 0 : entropy ? x : 1;
    }

    void addTo(Slab slab, int k, double factor, double[] target) {
        slab.vectors().addTo(k, factor, target);
        target[prices - 1] += simplex ? factor : 0;
    }

    /** Kx, then the cost. */
    double[] loads(Slab slab, double[] y) {
        double[] sums = new double[prices + 1];
        for (int k = 0; k < slab.size(); k++) {
            double x = respond(slab, k, y);
            addTo(slab, k, x, sums);
            sums[prices] += cost(slab, k, x);
        }
        return sums;
    }

    /** The Hessian's diagonal as if no bound were met, then Σ K² for each row. */
    double[] diagonal(Slab slab, double[] y) {
        double[] diagonal = new double[prices];
        double[] squares = new double[prices];
        for (int k = 0; k < slab.size(); k++) {
            double weight = entropy ? respond(slab, k, y) : 1;
            slab.vectors().addSquaresTo(k, weight, diagonal);
            slab.vectors().addSquaresTo(k, 1, squares);
            diagonal[prices - 1] += simplex ? weight : 0;
            squares[prices - 1] += simplex ? 1 : 0;
        }
        return Packet.of(diagonal, squares);
    }

    double[] hessian(Slab slab, double[] y) {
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
        return Packet.of(loads(slab, y), hessian.packed());
    }

    /** The most that d · Kx can be on the box's finite sides, and the squared pull toward its infinite ones. */
    double[] support(Slab slab, double[] d) {
        double[] sums = new double[2];
        for (int k = 0; k < slab.size(); k++) {
            double t = price(slab, k, d);
            double side = entropy && slab.data()[PRIOR][k] == 0 ? 0 : slab.data()[t > 0 ? UPPER : LOWER][k];
            sums[Double.isFinite(side) ? 0 : 1] += Double.isFinite(side) ? t * side : t * t;
        }
        return sums;
    }
}
