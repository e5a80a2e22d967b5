package io.dualgap.traffic.pairs;

import io.dualgap.methods.Meter;
import io.dualgap.methods.linalg.Vectors;
import io.dualgap.methods.shard.Shards;
import io.dualgap.traffic.graph.RoutingShape;
import java.util.Arrays;

/** Works out one slot's prior from its readings. */
public final class PriorBuilder {
    /** The fit is only a prior, and further steps were not seen to make estimates truer. */
    private static final int GRAVITY_STEPS = 15;

    /** Where both sets of factors move at once, each takes a damped step. */
    private static final double DAMPING = 0.75;

    private final Shards<PairShard> shards;
    private final RoutingShape shape;
    private final PairModel usual;
    private final double[] readings;
    private final Meter meter;

    /** Where the prior comes from. */
    public enum Kind {
        GRAVITY,
        /** The shards' levels, or else one level for all, scaled to the readings. */
        UNIFORM,
        /** The shards' levels as they are. */
        TABLE,
        /** The shards' levels, times a factor for each origin and each destination. */
        SHAPED_GRAVITY
    }

    public PriorBuilder(Shards<PairShard> shards, RoutingShape shape, PairModel usual, double[] readings, Meter meter) {
        this.shards = shards;
        this.shape = shape;
        this.usual = usual;
        this.readings = readings;
        this.meter = meter;
    }

    public PairModel build(Kind kind) {
        return switch (kind) {
            case TABLE -> usual;
            case UNIFORM -> levelled(usual);
            case SHAPED_GRAVITY -> Double.isNaN(measuredTotal()) ? fittedGravity(usual) : balanced();
            case GRAVITY -> Double.isNaN(measuredTotal()) ? fittedGravity(usual) : gravity();
        };
    }

    /** The total traffic by the node totals, or NaN if any is missing. */
    public double measuredTotal() {
        return Vectors.sum(Arrays.copyOfRange(readings, shape.links(), shape.rows())) / 2;
    }

    /** Ag and Σ g. */
    public Passes.Loads loadsOf(PairModel prior) {
        meter.chargePasses(1);
        return Passes.loads(shards, prior, new double[shape.rows()]);
    }

    private PairModel gravity() {
        double total = measuredTotal();
        double[] ingress = Arrays.copyOfRange(readings, shape.ingressRow(0), shape.egressRow(0));
        double[] egress = Arrays.copyOfRange(readings, shape.egressRow(0), shape.rows());
        return usual.withFactors(ingress, Vectors.times(total > 0 ? 1 / total : 0, egress));
    }

    /** Scales origins and destinations in turn to their totals. */
    private PairModel balanced() {
        PairModel prior = usual;
        for (int step = 0; step < GRAVITY_STEPS; step++) {
            prior = prior.withFactors(
                    updated(prior.byOrigin(), readings, loadsOf(prior).rows(), shape.ingressRow(0), 1),
                    prior.byDestination());
            prior = prior.withFactors(
                    prior.byOrigin(),
                    updated(prior.byDestination(), readings, loadsOf(prior).rows(), shape.egressRow(0), 1));
        }
        return prior;
    }

    /** Scales a prior so that its loads add up to the readings. */
    public PairModel levelled(PairModel prior) {
        double[] loads = loadsOf(prior).rows();
        double measured = 0;
        double caused = 0;
        for (int row = 0; row < shape.rows(); row++) {
            if (!Double.isNaN(readings[row]) && loads[row] > 0) {
                measured += readings[row];
                caused += loads[row];
            }
        }
        return prior.scaled(caused > 0 ? measured / caused : 0);
    }

    /**
     * Fits g = origin factor × destination factor to the readings' Poisson likelihood, by multiplicative updates. A
     * factor grows by the mean, along its pairs' routes, of reading over load.
     */
    private PairModel fittedGravity(PairModel start) {
        PairModel prior = levelled(start);
        double[] isRead = Vectors.map(readings, b -> Double.isNaN(b) ? 0 : 1);
        for (int step = 0; step < GRAVITY_STEPS; step++) {
            double[] loads = loadsOf(prior).rows();
            double[] ratios = new double[shape.rows()];
            Arrays.setAll(ratios, row -> isRead[row] > 0 && loads[row] > 0 ? readings[row] / loads[row] : 0);
            double[] wanted = weighedAlongRoutes(prior, ratios);
            double[] present = weighedAlongRoutes(prior, isRead);
            prior = prior.withFactors(
                    updated(prior.byOrigin(), wanted, present, shape.ingressRow(0), DAMPING),
                    updated(prior.byDestination(), wanted, present, shape.egressRow(0), DAMPING));
        }
        return levelled(prior);
    }

    /** A diag(g) Aᵀ v, whose ingress and egress rows sum g · (Aᵀv) by origin and by destination. */
    private double[] weighedAlongRoutes(PairModel prior, double[] vector) {
        meter.chargePasses(1);
        return Passes.hessianTimes(shards, prior, new double[shape.rows()], vector);
    }

    private static double[] updated(double[] factors, double[] wanted, double[] present, int firstRow, double power) {
        double[] next = factors.clone();
        for (int node = 0; node < next.length; node++) {
            if (present[firstRow + node] > 0) {
                next[node] *= Math.pow(wanted[firstRow + node] / present[firstRow + node], power);
            }
        }
        return next;
    }
}
