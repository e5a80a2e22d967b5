package io.dualgap.methods.blocksum;

import io.dualgap.methods.linalg.Vectors;
import io.dualgap.methods.split.LocalWork;
import io.dualgap.methods.split.Metric;
import io.dualgap.methods.split.Part;
import io.dualgap.methods.split.Penalty;
import java.util.Arrays;
import java.util.stream.IntStream;

/** The stochastic steps of SAGA and SGD on a {@link BlockPart}, measured in its stiffness D. */
final class BlockDescent {
    /** The curvature of one visit, in D, until the table has shown more. */
    private static final double FIRST_SMOOTHNESS = 2;

    private final BlockPart part;
    private final Part.Anchor anchor;
    private final LocalWork work;
    private final double[] shares;
    private final Penalty penalty;
    private final Metric stiffness;
    private final int[] order;

    BlockDescent(BlockPart part, Part.Anchor anchor, LocalWork work) {
        this.part = part;
        this.anchor = anchor;
        this.work = work;
        this.shares = Vectors.divide(part.stiffness(), anchor.stiffness());
        this.penalty = anchor.penalty().shared(shares);
        this.stiffness = Metric.diagonal(part.stiffness());
        this.order = IntStream.range(0, part.count()).toArray();
    }

    /**
     * The table holds a gradient for each block. Nothing bounds a block's curvature beforehand, so the step follows the
     * greatest that the table's changes have shown.
     */
    Part.Move saga(double step, double damping) {
        int count = order.length;
        double[][] table = IntStream.range(0, count)
                .mapToObj(i -> part.evaluate(i, anchor.point()).gradient())
                .toArray(double[][]::new);
        double[][] visitedAt = new double[count][];
        Arrays.fill(visitedAt, anchor.point());
        double[] mean = Vectors.multiply(shares, anchor.lossGradient());
        double smoothness = FIRST_SMOOTHNESS;
        double[] x = stiffness.scaled((smoothness + damping) / step).prox(penalty, mean, anchor.point());
        for (int pass = 0; pass < work.split().localPasses().orElse(1); pass++) {
            work.shuffle(order);
            for (int i : order) {
                double[] gradient = part.evaluate(i, x).gradient();
                double[] change = Vectors.minus(gradient, table[i]);
                double curvature = Vectors.dot(change, Vectors.minus(x, visitedAt[i]));
                if (!Double.isFinite(curvature)) {
                    return moveTo(x);
                }
                if (curvature > 0) {
                    smoothness =
                            Math.max(smoothness, count * Vectors.squaredNormOver(change, part.stiffness()) / curvature);
                }
                double[] estimate = Vectors.plus(mean, count, change);
                Vectors.addScaled(estimate, damping, stiffness.times(Vectors.minus(x, anchor.point())));
                Vectors.addScaled(mean, 1, change);
                table[i] = gradient;
                visitedAt[i] = x;
                x = stiffness.scaled((smoothness + damping) / step).prox(penalty, estimate, x);
            }
        }
        return moveTo(x);
    }

    /** A pass of whole steps would go about as far as one step of gradient descent. */
    Part.Move sgd(double step) {
        int count = order.length;
        int batch = Math.min(count, part.batch(work.sgd()));
        int passes = work.split().localPasses().orElse(1);
        double[] x = anchor.point();
        double[] average = x.clone();
        double squares = 0;
        for (int pass = 0, seen = 0; pass < passes; pass++) {
            work.shuffle(order);
            double[] from = x;
            for (int first = 0; first < count; first += batch) {
                int size = Math.min(batch, count - first);
                double[] estimate = new double[x.length];
                for (int b = 0; b < size; b++) {
                    double[] gradient = part.evaluate(order[first + b], x).gradient();
                    double square = Vectors.squaredNormOver(gradient, part.stiffness());
                    double limit =
                            seen == 0 ? square : work.sgd().clip() * work.sgd().clip() * squares / seen;
                    Vectors.addScaled(
                            estimate, (square > limit ? Math.sqrt(limit / square) : 1) * count / size, gradient);
                    squares += square;
                    seen++;
                }
                x = stiffness.scaled(count / (step * size)).prox(penalty, estimate, x);
            }
            // An average within a pass would weigh a few large blocks unevenly.
            Vectors.addScaled(average, work.averagedShare((double) pass / passes), Vectors.minus(x, from));
        }
        return moveTo(average);
    }

    private Part.Move moveTo(double[] end) {
        return new Part.Move(part.visits(), Vectors.multiply(shares, Vectors.minus(end, anchor.point())));
    }
}
