package io.dualgap.methods.minimize;

import io.dualgap.methods.Certificate;
import io.dualgap.methods.linalg.Vectors;
import io.dualgap.methods.prox.ProxTerm;
import io.dualgap.methods.smooth.Constants;
import io.dualgap.methods.smooth.Cut;

/** Proves what the declared constants allow of a caller's minimum, and keeps the best bound so far. */
final class LowerBound {
    private final ProxTerm term;
    private final Constants constants;
    private final double[] start;
    private final double reach;
    private double best;
    private double firstSlope = Double.NaN;

    /** {@code reach} is the diameter of the term's set, which may be infinite. */
    LowerBound(ProxTerm term, Constants constants, double[] start, double reach) {
        this.term = term;
        this.constants = constants;
        this.start = start;
        this.reach = reach;
        this.best = Double.isNaN(constants.least()) ? Double.NEGATIVE_INFINITY : constants.least();
    }

    /** Takes the tangent plane at a point, which strong convexity bends upward. */
    void addTangent(double[] x, Cut plane) {
        add(x, plane);
        double mu = constants.convexity();
        if (mu > 0) {
            double[] lowest = term.prox(Vectors.plus(x, -1 / mu, plane.slope()), 1 / mu);
            double distance = Vectors.norm(Vectors.minus(lowest, x));
            double error = constants.gradientError();
            raise(plane.offset()
                    + Vectors.dot(plane.slope(), lowest)
                    + term.value(lowest)
                    + mu * distance * distance / 2
                    - error * (distance + error / (2 * mu)));
        }
    }

    /** Takes a sum of tangent planes. {@code near} is any point, best one near the minimum. */
    void add(double[] near, Cut planes) {
        if (!(planes.weight() > 0)) {
            return;
        }
        double[] slope = Vectors.times(1 / planes.weight(), planes.slope());
        double offset = planes.offset() / planes.weight()
                - (constants.gradientError() > 0 ? constants.gradientError() * reach : 0);
        // Over a set with no end, a plane is bounded only by luck, and a lucky bound would be a poor one to be held to.
        if (Double.isFinite(reach)) {
            raise(offset + term.least(slope));
        }
        if (constants.radius() > 0) {
            // The proximal step reveals a tangent plane of the term, and the two planes' slopes nearly cancel.
            double[] landed = term.prox(Vectors.minus(near, slope), 1);
            double[] net = Vectors.minus(near, landed);
            raise(offset
                    + Vectors.dot(slope, landed)
                    + term.value(landed)
                    + Vectors.dot(net, Vectors.minus(start, landed))
                    - constants.radius() * Vectors.norm(net));
        }
    }

    private void raise(double bound) {
        best = bound > best && Double.isFinite(bound) ? bound : best;
    }

    /**
     * Certifies by the gap if there is a bound, and otherwise by the gradient.
     *
     * @param gradient of the function, or of the Lagrangian
     * @param slackness |λ · c(x)|, or 0
     */
    Certificate certify(double[] x, double objective, double[] gradient, double slackness, double residual) {
        double upper = objective + constants.valueError();
        if (Double.isFinite(best)) {
            return Certificate.ofGap(upper, best, 1, residual);
        }
        double slope = term.stationarity(x, gradient) + constants.gradientError();
        firstSlope = firstSlope > 0 && Double.isFinite(firstSlope) ? firstSlope : slope;
        // From a steep start, a millionth of the first slope may still be far from flat.
        double size = Math.max(1, Math.abs(upper));
        return Certificate.ofGradient(
                upper, Math.max(slope == 0 ? 0 : slope / Math.min(firstSlope, size), slackness / size), residual);
    }
}
