package io.dualgap.methods.sparse;

import io.dualgap.methods.linalg.Vectors;

/** The weighted mean of a point over time, at the cost of its moves alone. */
final class RunningMean {
    /** For each coordinate, Σ move · (the weight gathered before it). */
    private final double[] lags;

    private double weight;

    RunningMean(int size) {
        this.lags = new double[size];
    }

    void moved(int j, double distance) {
        lags[j] += weight * distance;
    }

    /** Counts the point as it now stands. */
    void count(double ownWeight) {
        weight += ownWeight;
    }

    double[] mean(double[] point) {
        return Vectors.plus(point, weight > 0 ? -1 / weight : 0, lags);
    }
}
