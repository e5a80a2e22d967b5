package io.dualgap.traffic.screening;

import io.dualgap.methods.linalg.Statistics;
import io.dualgap.methods.linalg.Vectors;
import io.dualgap.traffic.graph.SlotLoads;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * What the slots near by lead one to expect of each reading. All three are NaN where they show too little.
 *
 * @param levels the median of the nearest readings
 * @param spreads a robust standard deviation about it
 * @param ceilings the second highest reading within reach, as one may be wild too
 */
public record ExpectedLoads(double[] levels, double[] spreads, double[] ceilings) {
    /** How many slots to each side count as near. */
    public static final int REACH = 12;

    private static final int NEAREST = 6;
    private static final double LEAST_SPREAD = 0.05;

    /** {@code slots} are consecutive, and {@code own} is a position among them. */
    static ExpectedLoads at(List<SlotLoads> slots, int own) {
        int rows = slots.get(own).rows().length;
        ExpectedLoads expected = new ExpectedLoads(
                Vectors.filled(rows, Double.NaN), Vectors.filled(rows, Double.NaN), Vectors.filled(rows, Double.NaN));
        double[][] near = IntStream.rangeClosed(1, REACH)
                .flatMap(distance -> IntStream.of(own - distance, own + distance))
                .filter(other -> other >= 0 && other < slots.size())
                .mapToObj(other -> slots.get(other).rows())
                .toArray(double[][]::new);
        double[] values = new double[near.length];
        for (int row = 0; row < rows; row++) {
            int count = 0;
            for (double[] other : near) {
                values[count] = other[row];
                count += Double.isNaN(other[row]) ? 0 : 1;
            }
            if (count >= 2) {
                expected.set(row, values, count);
            }
        }
        return expected;
    }

    private void set(int row, double[] nearestFirst, int count) {
        double[] nearest = Arrays.copyOf(nearestFirst, Math.min(NEAREST, count));
        double level = Statistics.median(nearest);
        Arrays.setAll(nearest, k -> Math.abs(nearest[k] - level));
        Arrays.sort(nearestFirst, 0, count);
        levels[row] = level;
        spreads[row] = Math.max(LEAST_SPREAD * level, Statistics.deviationFromMedian(nearest));
        ceilings[row] = nearestFirst[count - 2];
    }
}
