package io.dualgap.methods.system;

import io.dualgap.methods.AbstractRun;
import io.dualgap.methods.Iterate;
import io.dualgap.methods.PlainIterate;
import io.dualgap.methods.linalg.Vectors;
import io.dualgap.methods.smooth.Evaluation;

/**
 * Conjugate gradients on a large free quadratic, scaled by its diagonal, at one product a step. The gradient and the
 * value follow by recurrence, in place. They only say when to ask the audit, and are computed afresh now and then so
 * that rounding does not pile up.
 */
final class RecurrentGradients extends AbstractRun<Iterate> {
    private static final int STEPS_BETWEEN_EVALUATIONS = 50;

    private final PrimalSystem system;
    private final double[] scales;
    private final double[] direction;
    private double[] gradient;
    private double value;

    /** Σ g² / scale. */
    private double energy;

    /** −g · direction. */
    private double descent;

    private long steps;

    RecurrentGradients(PrimalSystem system, Evaluation start) {
        super(start);
        this.system = system;
        this.scales = system.scales();
        this.gradient = start.gradient().clone();
        this.value = start.value();
        this.energy = Vectors.squaredNormOver(gradient, scales);
        this.direction = Vectors.times(-1, Vectors.divide(gradient, scales));
        this.descent = energy;
    }

    @Override
    public boolean step() {
        double[] bent = system.product(direction);
        double length = descent / Vectors.dot(direction, bent);
        if (!(length > 0 && Double.isFinite(length))) {
            // An evaluation shows the system a direction without curvature.
            system.evaluate(Vectors.plus(current.point(), 1, direction));
            return false;
        }
        double[] x = Vectors.plus(current.point(), length, direction);
        double last = energy;
        if (++steps % STEPS_BETWEEN_EVALUATIONS == 0) {
            Evaluation at = system.evaluate(x);
            gradient = at.gradient().clone();
            value = at.value();
            energy = Vectors.squaredNormOver(gradient, scales);
            current = at;
        } else {
            double square = advanceGradient(length, bent);
            value -= length * descent / 2;
            current = new PlainIterate(x, system.byGradient(value, Math.sqrt(square), Math.sqrt(energy)));
        }
        turn(energy / last);
        return true;
    }

    /** Returns the new gradient's squared norm. */
    private double advanceGradient(double length, double[] bent) {
        double square = 0;
        double scaled = 0;
        for (int j = 0; j < bent.length; j++) {
            double slope = gradient[j] + length * bent[j];
            gradient[j] = slope;
            square += slope * slope;
            scaled += slope * slope / scales[j];
        }
        energy = scaled;
        return square;
    }

    private void turn(double share) {
        double slope = 0;
        for (int j = 0; j < direction.length; j++) {
            direction[j] = share * direction[j] - gradient[j] / scales[j];
            slope += gradient[j] * direction[j];
        }
        descent = -slope;
    }
}
