package io.dualgap.methods.audit;

import io.dualgap.methods.linalg.Vectors;
import java.util.Arrays;
import java.util.stream.DoubleStream;

/** The scale on which numbers differ, such that neither a common offset nor wild or huge ones among them set it. */
public final class Spread {
    /** The spread of normal values, in standard deviations. */
    public static final double DEVIATIONS = 2.5;

    /** Magnitudes this far apart, with none between, belong to different parts of a problem. */
    private static final double SEPARATE = 1e4;

    /** A part's magnitudes this far below its largest are a tail that fades to nothing. */
    private static final double TAIL = 1e-7;

    private static final double ROUNDING = 1e-15;

    private Spread() {}

    /**
     * The range that the distinct values, and zero, would span if all lay as close as their densest quarter does. It is
     * 0 only if all the values are.
     */
    public static double of(double[] values) {
        double[] sorted = DoubleStream.concat(Arrays.stream(values), DoubleStream.of(0))
                .map(value -> value + 0.0)
                .sorted()
                .toArray();
        int count = 1;
        for (double value : sorted) {
            if (value != sorted[count - 1]) {
                sorted[count++] = value;
            }
        }
        int gaps = count - 1;
        int window = Math.min(gaps, Math.max(gaps > 3 ? 2 : 1, gaps / 4));
        double narrowest = Double.POSITIVE_INFINITY;
        for (int first = 0; first + window < count; first++) {
            narrowest = Math.min(narrowest, sorted[first + window] - sorted[first]);
        }
        return gaps == 0 ? 0 : narrowest / window * gaps;
    }

    /** The least spread of any group of like magnitudes, however few they are: for right-hand sides. */
    public static double ofSmallestPart(double[] values) {
        double[] sizes = Arrays.stream(values).map(Math::abs).sorted().toArray();
        double noise = ROUNDING * Vectors.max(sizes);
        double least = Double.POSITIVE_INFINITY;
        for (int end = sizes.length, start; end > 0 && sizes[end - 1] > noise; end = start) {
            start = end - 1;
            while (start > 0 && sizes[start - 1] * SEPARATE > sizes[start]) {
                start--;
            }
            double tail = TAIL * sizes[end - 1];
            least = Math.min(
                    least,
                    of(Arrays.stream(sizes, start, end)
                            .filter(size -> size > tail)
                            .toArray()));
        }
        return Double.isFinite(least) ? least : 0;
    }
}
