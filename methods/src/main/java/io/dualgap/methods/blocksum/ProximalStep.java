package io.dualgap.methods.blocksum;

import io.dualgap.methods.AbstractProblem;
import io.dualgap.methods.Certificate;
import io.dualgap.methods.Meter;
import io.dualgap.methods.linalg.ValueAndGradient;
import io.dualgap.methods.linalg.Vectors;
import io.dualgap.methods.smooth.Descent;
import io.dualgap.methods.smooth.Evaluation;
import io.dualgap.methods.smooth.Lbfgs;
import io.dualgap.methods.smooth.SmoothProblem;
import java.util.function.Function;

/** The problem of finding the move d with the least f(x + d) − u · d + ½ ‖d‖²_M, for a diagonal M. */
final class ProximalStep extends AbstractProblem implements SmoothProblem {
    /** Enough for a step that is to count as exact. */
    static final int EXACT_STEPS = 50;

    /** The share of the first gradient at which a rough step is taken, and an exact one. */
    private static final double ROUGH = 0.03;

    private static final double EXACT = 1e-9;

    private final Function<double[], ValueAndGradient> function;
    private final double[] dual;
    private final double[] x;
    private final double[] metric;
    private final double[] scales;

    /** @param scales an estimate of the whole Hessian's diagonal */
    ProximalStep(
            Function<double[], ValueAndGradient> function,
            double[] dual,
            double[] x,
            double[] metric,
            double[] scales) {
        super(new double[x.length], new Meter());
        this.function = function;
        this.dual = dual;
        this.x = x;
        this.metric = metric;
        this.scales = scales;
    }

    /** The move after at most this many steps of L-BFGS. */
    double[] take(int steps, boolean rough) {
        Descent descent = new Lbfgs().start(this);
        double enough = (rough ? ROUGH : EXACT) * slope(descent.latest());
        for (int taken = 0; taken < steps && slope(descent.latest()) > enough; taken++) {
            if (!descent.step()) {
                break;
            }
        }
        return descent.latest().point();
    }

    private double slope(Evaluation at) {
        return Math.sqrt(Vectors.squaredNormOver(at.gradient(), scales));
    }

    @Override
    public Evaluation evaluate(double[] move) {
        ValueAndGradient at = function.apply(Vectors.plus(x, 1, move));
        double[] gradient = at.gradient();
        double added = 0;
        for (int j = 0; j < move.length; j++) {
            gradient[j] += metric[j] * move[j] - dual[j];
            added += (metric[j] * move[j] / 2 - dual[j]) * move[j];
        }
        return new Evaluation(move, at.value() + added, gradient, Certificate.ofGradient(at.value() + added, 1, 0));
    }

    @Override
    public double[] scales() {
        return scales;
    }
}
