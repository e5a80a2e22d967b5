package io.dualgap.methods.split;

import io.dualgap.methods.SgdSettings;

/**
 * A part's summands, one at a time. Each has a dual variable: a slope, whose linear image is the summand's gradient.
 * For a row that is a number for each output, and for a block it is the gradient itself.
 */
public interface Summands {
    int count();

    /** The length of one slope. */
    int slopeLength();

    void slope(int summand, double[] x, double[] slope);

    /** target += factor · the slope's image. */
    void addImage(int summand, double factor, double[] slope, double[] target);

    /** The greatest Lipschitz constant of one summand's gradient: near the point, if none holds everywhere. */
    double smoothness(double[] near);

    /** The number of summands in a mini-batch. */
    default int batch(SgdSettings settings) {
        return settings.batch();
    }

    /** All the slopes, end to end. */
    default double[] slopes(double[] x) {
        double[] slope = new double[slopeLength()];
        double[] all = new double[Math.multiplyExact(count(), slope.length)];
        for (int i = 0; i < count(); i++) {
            slope(i, x, slope);
            System.arraycopy(slope, 0, all, i * slope.length, slope.length);
        }
        return all;
    }

    /** The summed image of slopes that lie end to end. */
    default double[] image(double[] slopes, int dimension) {
        double[] slope = new double[slopeLength()];
        double[] image = new double[dimension];
        for (int i = 0; i < count(); i++) {
            System.arraycopy(slopes, i * slope.length, slope, 0, slope.length);
            addImage(i, 1, slope, image);
        }
        return image;
    }
}
