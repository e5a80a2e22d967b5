package io.dualgap.methods.finitesum;

import io.dualgap.methods.linalg.Vectors;
import io.dualgap.methods.loss.RowLoss;
import io.dualgap.methods.shard.Packet;
import org.jspecify.annotations.Nullable;

/**
 * What a lower bound needs of dual variables α, summed over rows. Rows with a single negative α are kept apart from the
 * rest, so that the two sides can be scaled to cancel on an intercept.
 */
public final class DualSums {
    private static final int SCALARS = 7;

    /** Σ ω α a on each side. */
    private final double[][] images;

    /** For each side, Σ ω of: ℓ*(α) − ℓ*(0), and the two terms of {@link RowLoss#tighten}. Then Σ ω inf ℓ. */
    private final double[] scalars;

    private final double[] shrinkage = new double[2];

    DualSums(int dimension, int width) {
        this(new double[][] {new double[dimension], new double[width == 1 ? dimension : 0]}, new double[SCALARS]);
    }

    private DualSums(double[][] images, double[] scalars) {
        this.images = images;
        this.scalars = scalars;
    }

    /** @param z the predictions at which α is the slope, or null if they are not known */
    void add(Block block, int row, RowLoss loss, double[] alpha, double conjugate, double @Nullable [] z) {
        double weight = block.weights()[row];
        double least = loss.least(block.labels()[row]);
        int side = alpha.length == 1 && alpha[0] < 0 ? 1 : 0;
        if (alpha.length > 1 || alpha[0] != 0) {
            block.rows().addTo(row, weight, alpha, images[side]);
        }
        shrinkage[0] = conjugate + least;
        shrinkage[1] = 0;
        if (z != null) {
            loss.tighten(z, block.labels()[row], alpha, shrinkage);
        }
        scalars[3 * side] += weight * (conjugate + least);
        scalars[3 * side + 1] += weight * shrinkage[0];
        scalars[3 * side + 2] += weight * shrinkage[1];
        scalars[SCALARS - 1] += weight * least;
    }

    double[] pack() {
        return Packet.of(images[0], images[1], scalars);
    }

    static DualSums unpack(Packet packet, int dimension, int width) {
        return new DualSums(
                new double[][] {packet.take(dimension), packet.take(width == 1 ? dimension : 0)}, packet.take(SCALARS));
    }

    /** Σ ω α a: the loss's gradient, if the α are its slopes. */
    public double[] image() {
        return image(1, 1);
    }

    double[] image(double positiveScale, double negativeScale) {
        double[] image = Vectors.times(positiveScale, images[0]);
        return images[1].length == 0 ? image : Vectors.plus(image, negativeScale, images[1]);
    }

    double side(int side, int column) {
        return images[side][column];
    }

    /** An upper bound on Σ ω (ℓ*(sα) − ℓ*(0)) for scales s from 0 to 1. */
    double excess(double positiveScale, double negativeScale) {
        return excessOfSide(0, positiveScale) + excessOfSide(3, negativeScale);
    }

    private double excessOfSide(int first, double scale) {
        double shrunk = 1 - scale;
        return Math.min(
                scale * scalars[first], scalars[first] - shrunk * (scalars[first + 1] - shrunk * scalars[first + 2]));
    }

    double leastLoss() {
        return scalars[SCALARS - 1];
    }
}
