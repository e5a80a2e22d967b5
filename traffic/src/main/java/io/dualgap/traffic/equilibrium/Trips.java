package io.dualgap.traffic.equilibrium;

import io.dualgap.methods.linalg.Vectors;
import java.io.Serializable;

/** A number for each of one origin's destinations: its demand, or its cost. */
public record Trips(int origin, int[] destinations, double[] values) implements Serializable {
    public Trips with(double[] others) {
        return new Trips(origin, destinations, others);
    }

    public double[] byNode(int nodes) {
        return Vectors.scatter(values, destinations, new double[nodes]);
    }
}
