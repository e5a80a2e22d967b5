package io.dualgap.traffic.prior;

import io.dualgap.methods.shard.SharedValue;
import io.dualgap.traffic.graph.RoutingShape;
import io.dualgap.traffic.graph.Topology;
import io.dualgap.traffic.screening.Screening;
import java.io.Serializable;
import java.util.Arrays;
import java.util.Map;

/**
 * What learning needs beside the readings.
 *
 * @param noise the readings' relative standard error
 * @param trials constants to use in place of the chosen ones, when those are judged
 */
public record Setting(SharedValue<Topology> topology, double noise, long seed, Map<Constant, Double> trials)
        implements Serializable {
    /** Up to this many pairs, work that takes many passes is done inside one task, and pairs get dispersions. */
    private static final long SMALL_PAIRS = 40_000;

    public Setting(SharedValue<Topology> topology, double noise, long seed) {
        this(topology, noise, seed, Map.of());
    }

    public boolean isSmall() {
        return topology.get().pairs() <= SMALL_PAIRS;
    }

    public boolean isNoisy() {
        return noise > Screening.LEAST_NOISE;
    }

    public RoutingShape shape() {
        return topology.get().shape();
    }

    public double of(Constant constant) {
        return trials.getOrDefault(constant, isNoisy() && isSmall() ? constant.underNoise() : constant.chosen());
    }

    /** All the traffic, given each row's load. */
    public double traffic(double[] loads) {
        return Arrays.stream(loads, shape().ingressRow(0), shape().egressRow(0)).sum();
    }
}
