package io.dualgap.traffic.linkload;

import io.dualgap.methods.linalg.Vectors;
import io.dualgap.traffic.screening.Screening;
import io.dualgap.traffic.screening.SlotReadings;
import java.util.Arrays;

/**
 * What one slot's readings say of the pairs that are estimated, by row.
 *
 * @param values the trusted readings less the loads of the known pairs; NaN where there is none
 * @param sizes the trusted readings themselves, to which errors are relative
 * @param doubts as {@link SlotReadings#doubts()}
 */
record Evidence(double[] values, double[] sizes, double[] doubts) {
    /** What is left of a reading that the known pairs explain, at most, as a share of it. */
    private static final double ROUNDING = 1e-7;

    static Evidence of(SlotReadings slot, double[] knownLoads) {
        double[] sizes = slot.trusted();
        double[] values = Vectors.minus(sizes, knownLoads);
        Arrays.setAll(values, row -> Math.abs(values[row]) <= ROUNDING * sizes[row] ? 0 : values[row]);
        return new Evidence(values, sizes, slot.doubts());
    }

    /** Where some readings are in doubt, none is held exact. */
    double relativeError(int row, double noise) {
        return doubts.length == 0 ? noise : Math.max(Math.max(Screening.LEAST_NOISE, noise), doubts[row]);
    }

    /** Whether a row is sure to carry nothing more. A relative error leaves a reading of zero exact. */
    boolean isShut(int row, double noise) {
        return sizes[row] == 0 || (values[row] == 0 && relativeError(row, noise) == 0);
    }

    /** Whether a reading shows more traffic than the known pairs and its own error account for. */
    boolean showsTraffic(int row, double noise) {
        return values[row] > 0
                && (values[row] == sizes[row]
                        || values[row] > 3 * Math.max(Screening.LEAST_NOISE, relativeError(row, noise)) * sizes[row]);
    }
}
