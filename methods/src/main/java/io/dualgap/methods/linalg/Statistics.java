package io.dualgap.methods.linalg;

import java.util.Arrays;

/** Order statistics. Each gives NaN for no values, and leaves its argument as it is. */
public final class Statistics {
    private Statistics() {}

    public static double median(double[] values) {
        return quantile(values, 0.5);
    }

    /** A robust standard deviation, from the sizes of errors that are normal about zero. */
    public static double deviationFromMedian(double[] sizes) {
        return median(sizes) / 0.6745;
    }

    /** Interpolates between the sorted values, the first at level 0 and the last at level 1. */
    public static double quantile(double[] values, double level) {
        if (values.length == 0) {
            return Double.NaN;
        }
        double[] sorted = values.clone();
        Arrays.sort(sorted);
        double position = level * (sorted.length - 1);
        int below = (int) position;
        return position == below
                ? sorted[below]
                : sorted[below] + (position - below) * (sorted[below + 1] - sorted[below]);
    }
}
