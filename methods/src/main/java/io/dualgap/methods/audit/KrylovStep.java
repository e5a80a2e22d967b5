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
 * is exact once the slope that remains is down to rounding: its dual point then suits a matrix that agrees with the
 * user's to 11 digits. The free variables may pass their bounds, which still gives a lower bound.
 */
public final class KrylovStep {
    private static final int LEAST_PRODUCTS = 200;
    private static final double DIGITS = 1e-11;
    private static final int MAX_RELEASES = 4;

    private final QuadraticModel model;
    private final UnaryOperator<double[]> hessian;
    private final double[] diagonal;
    private final boolean[] held;
    private final double[] move;
    private final double[] slope;
    private long productsLeft;

    private KrylovStep(QuadraticModel model, UnaryOperator<double[]> hessian, long products) {
        int size = model.point().length;
        this.model = model;
        this.hessian = hessian;
        this.diagonal = Vectors.of(size, j -> model.diagonal()[j] > 0 ? model.diagonal()[j] : 1);
        this.held = new boolean[size];
        this.move = new double[size];
        this.slope = model.gradient().rounded();
        this.productsLeft = products;
    }

    /** It may spend twice the rounds that the meter has counted so far. */
    public static NewtonStep minimise(QuadraticModel model, Box box, UnaryOperator<double[]> hessian, Meter meter) {
        return new KrylovStep(model, hessian, LEAST_PRODUCTS + 2 * meter.rounds()).within(box);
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
        double[] terms = model.gradientTerms();
        double enough = DIGITS * DIGITS * Vectors.dot(terms, Vectors.divide(terms, diagonal));
        Quality quality = Quality.UNFINISHED;
        for (int k = 0; k < MAX_RELEASES && quality != Quality.EXACT && descend(enough); k++) {
            int[] pulling = IntStream.range(0, x.length)
                    .filter(j -> held[j] && slope[j] * slope[j] / diagonal[j] > enough)
                    .filter(j -> box.unblocked(j, x[j] + move[j], slope[j]) != 0)
                    .toArray();
            IntStream.of(pulling).forEach(j -> held[j] = false);
            quality = pulling.length == 0 ? Quality.EXACT : quality;
        }
        double[] first = model.gradient().rounded();
        double curvature = Math.max(0, Vectors.dot(move, Vectors.minus(slope, first)));
        double decrease = Math.max(0, -Vectors.dot(move, first) - curvature / 2);
        // The sum of squares that ended the descent cannot see a small variable beside huge ones, but its own slope
        // can.
        return new NewtonStep(Vectors.plus(move, 1, downhill()), decrease, curvature, List.of(), quality);
    }

    private double[] downhill() {
        return Vectors.of(slope.length, j -> held[j] ? 0 : -slope[j] / diagonal[j]);
    }

    /** Says whether the free variables' scaled slope got down to {@code enough}, as a square. */
    private boolean descend(double enough) {
        double[] direction = downhill();
        double energy = -Vectors.dot(slope, direction);
        for (; energy > enough && productsLeft > 0; productsLeft--) {
            double[] bent = hessian.apply(direction);
            double length = energy / Vectors.dot(direction, bent);
            if (!(length > 0 && Double.isFinite(length))) {
                return false;
            }
            Vectors.addScaled(move, length, direction);
            Vectors.addScaled(slope, length, bent);
            double[] steepest = downhill();
            double next = -Vectors.dot(slope, steepest);
            direction = Vectors.plus(steepest, next / energy, direction);
            energy = next;
        }
        return energy <= enough;
    }
}
