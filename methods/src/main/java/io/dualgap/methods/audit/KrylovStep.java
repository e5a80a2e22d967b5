package io.dualgap.methods.audit;

import io.dualgap.methods.Meter;
import io.dualgap.methods.audit.NewtonStep.Quality;
import io.dualgap.methods.linalg.Vectors;
import io.dualgap.methods.prox.Box;
import java.util.List;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;

/**
 * A Newton step from Hessian products alone, by conjugate gradients on the variables that do not press on a bound. It
 * is exact once each variable's slope is down to the rounding of its own terms. The slope starts from an exact sum, so
 * a direction that doubles can barely see still shows in it, and ends as a long step or an unfinished one. The free
 * variables may pass their bounds, which still gives a lower bound.
 */
public final class KrylovStep {
    private static final int LEAST_PRODUCTS = 400;
    private static final double SHARE_OF_TERMS = 1e-15;
    private static final double SHARE_OF_FIRST_SLOPE = 1e-13;
    private static final int MAX_RELEASES = 4;

    private final QuadraticModel model;
    private final UnaryOperator<double[]> hessian;
    private final double[] diagonal;
    private final boolean[] held;
    private final double[] move;
    private final double[] slope;
    private double[] negligible = new double[0];
    private long productsLeft;

    private KrylovStep(QuadraticModel model, UnaryOperator<double[]> hessian, long products) {
        int size = model.point().length;
        this.model = model;
        this.hessian = hessian;
        this.diagonal = Vectors.positive(model.diagonal());
        this.held = new boolean[size];
        this.move = new double[size];
        this.slope = model.gradient().rounded();
        this.productsLeft = products;
    }

    /** Takes a problem's steps. Each may spend four times the rounds that the method's own steps have taken. */
    public static final class Solver {
        private final Meter meter;
        private long spent;

        public Solver(Meter meter) {
            this.meter = meter;
        }

        public NewtonStep minimise(QuadraticModel model, Box box, UnaryOperator<double[]> hessian) {
            long before = meter.rounds();
            NewtonStep step = new KrylovStep(model, hessian, LEAST_PRODUCTS + 4 * (before - spent)).within(box);
            spent += meter.rounds() - before;
            return step;
        }
    }

    private NewtonStep within(Box box) {
        double[] x = model.point();
        for (int j = 0; j < x.length; j++) {
            double alone = x[j] - slope[j] / diagonal[j];
            held[j] = box.clip(j, alone) != alone;
            move[j] = held[j] ? box.clip(j, alone) - x[j] : 0;
        }
        if (Vectors.norm(move) > 0) {
            Vectors.addScaled(slope, 1, hessian.apply(move));
        }
        double scaled = Math.sqrt(-Vectors.dot(slope, downhill()) / x.length);
        negligible = Vectors.of(
                x.length,
                j -> Math.max(
                        SHARE_OF_TERMS * model.gradientTerms()[j],
                        SHARE_OF_FIRST_SLOPE * scaled * Math.sqrt(diagonal[j])));
        Quality quality = Quality.UNFINISHED;
        for (int k = 0; k < MAX_RELEASES && quality != Quality.EXACT && descend(); k++) {
            int[] pulling = IntStream.range(0, x.length)
                    .filter(j -> held[j] && Math.abs(slope[j]) > negligible[j])
                    .filter(j -> box.unblocked(j, x[j] + move[j], slope[j]) != 0)
                    .toArray();
            IntStream.of(pulling).forEach(j -> held[j] = false);
            quality = pulling.length == 0 ? Quality.EXACT : quality;
        }
        double[] first = model.gradient().rounded();
        double curvature = Math.max(0, Vectors.dot(move, Vectors.minus(slope, first)));
        double decrease = Math.max(0, -Vectors.dot(move, first) - curvature / 2);
        return new NewtonStep(move, decrease, curvature, List.of(), quality);
    }

    private double[] downhill() {
        return Vectors.of(slope.length, j -> held[j] ? 0 : -slope[j] / diagonal[j]);
    }

    private boolean isSettled() {
        for (int j = 0; j < slope.length; j++) {
            if (!held[j] && !(Math.abs(slope[j]) <= negligible[j])) {
                return false;
            }
        }
        return true;
    }

    /** Says whether the free variables' slopes became negligible. */
    private boolean descend() {
        double[] direction = downhill();
        double energy = -Vectors.dot(slope, direction);
        for (; !isSettled() && productsLeft > 0; productsLeft--) {
            double[] bent = hessian.apply(direction);
            double length = energy / Vectors.dot(direction, bent);
            if (!(length > 0 && Double.isFinite(length))) {
                return false;
            }
            double next = advance(length, direction, bent);
            turn(direction, next / energy);
            energy = next;
        }
        return isSettled();
    }

    /** Returns the new slope's energy. */
    private double advance(double length, double[] direction, double[] bent) {
        double energy = 0;
        for (int j = 0; j < move.length; j++) {
            move[j] += length * direction[j];
            slope[j] += length * bent[j];
            energy += held[j] ? 0 : slope[j] * (slope[j] / diagonal[j]);
        }
        return energy;
    }

    private void turn(double[] direction, double share) {
        for (int j = 0; j < direction.length; j++) {
            direction[j] = held[j] ? 0 : share * direction[j] - slope[j] / diagonal[j];
        }
    }
}
