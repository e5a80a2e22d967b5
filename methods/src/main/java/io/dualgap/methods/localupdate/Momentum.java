package io.dualgap.methods.localupdate;

import io.dualgap.methods.linalg.Vectors;
import io.dualgap.methods.prox.L1Term;
import io.dualgap.methods.smooth.Evaluation;
import io.dualgap.methods.smooth.LineSearch;
import java.util.ArrayDeque;
import java.util.Deque;

/**
 * Momentum between rounds, with its coefficients measured: a proposed move is scaled by what recent moves turned out to
 * need, and made conjugate to the latest steps, as in flexible conjugate gradients (Notay, 2000). It restarts wherever
 * the objective has not behaved like a quadratic.
 */
final class Momentum {
    /** The most steps to stay conjugate to, the fewest, and the numbers that they may hold. */
    private static final int MAX_MEMORY = 40;

    private static final int MIN_MEMORY = 8;
    private static final int NUMBERS_IN_MEMORY = 2_000_000;

    /** How far the objective's change may stray from a quadratic's, as a share of the first-order gain. */
    private static final double MAX_STRAY = 0.5;

    private final L1Term l1;
    private final Deque<Secant> secants = new ArrayDeque<>();
    private double gain = 1;

    private record Secant(double[] s, double[] y) {}

    Momentum(L1Term l1) {
        this.l1 = l1;
    }

    /** The multiple of a proposed move that has lately been best. */
    double gain() {
        return gain;
    }

    double[] direction(Evaluation from, double[] move) {
        double[] x = from.point();
        double[] steepest = l1.steepest(x, from.gradient());
        double[] downhill = Vectors.times(-1, steepest);
        double[] direction = Vectors.times(gain, move);
        // Where the shards agree on zero, zero it is.
        for (int k = 0; k < l1.weights().length; k++) {
            direction[k] = Math.abs(x[k] + move[k]) <= 1e-12 * Math.abs(move[k]) ? -x[k] : direction[k];
        }
        direction = l1.confine(x, direction, downhill);
        double[] plain = direction.clone();
        for (Secant secant : secants) {
            double slope = Vectors.dot(secant.s, steepest) + Vectors.dot(secant.y, direction);
            Vectors.addScaled(direction, -slope / Vectors.dot(secant.s, secant.y), secant.s);
        }
        double[] confined = l1.confine(x, direction, downhill);
        if (!secants.isEmpty()
                && LineSearch.slope(from, confined, l1) < Math.min(0, LineSearch.slope(from, plain, l1) / 2)) {
            return confined;
        }
        secants.clear();

        return LineSearch.slope(from, plain, l1) < 0 ? plain : move;
    }

    /** Learns from a step of the given length along the last direction. */
    void learn(Evaluation from, Evaluation to, double length) {
        Secant secant =
                new Secant(Vectors.minus(to.point(), from.point()), Vectors.minus(to.gradient(), from.gradient()));
        double slope = LineSearch.slope(from, secant.s, l1);
        double curvature = Vectors.dot(secant.s, secant.y);
        if (length < 1) {
            clear();
            return;
        }
        if (curvature > 0) {
            gain = Math.min(1.5, gain * Math.sqrt(Math.min(4, -length * slope / curvature)));
        }
        double stray = Math.abs(to.value() - from.value() - slope - curvature / 2);
        if (!(curvature > 0) || stray > Math.max(-MAX_STRAY * slope, 1e-14 * Math.abs(from.value()))) {
            secants.clear();
        } else {
            secants.addLast(secant);
        }
        if (secants.size() > Math.max(MIN_MEMORY, Math.min(MAX_MEMORY, NUMBERS_IN_MEMORY / secant.s.length))) {
            secants.removeFirst();
        }
    }

    void clear() {
        secants.clear();
        gain = Math.max(gain, 0.5);
    }
}
