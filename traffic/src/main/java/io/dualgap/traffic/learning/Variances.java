package io.dualgap.traffic.learning;

import io.dualgap.methods.linalg.Vectors;
import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;

/** A shard's part of a {@link VarianceFit}, by destination. The numbers are rough, so floats halve their memory. */
record Variances(List<Column> columns) implements Serializable {
    /**
     * For the pairs to one destination.
     *
     * @param halves ln(usual variance / {@link Trend}), as each half of the stretches alone shows it
     * @param usual the same, from all of them
     * @param local the variances in each stretch
     */
    record Column(float[][] halves, float[] usual, float[][] local) implements Serializable {
        static Column onTrend(double[] trend, int stretches) {
            float[] none = new float[trend.length];
            float[][] local = new float[stretches][];
            Arrays.fill(local, narrowed(trend));
            return new Column(new float[][] {none, none}, none, local);
        }

        /** The tables end to end, for a checkpoint. */
        double[] packed() {
            return Vectors.concat(Stream.of(halves, new float[][] {usual}, local)
                    .flatMap(Arrays::stream)
                    .map(Variances::widened)
                    .toArray(double[][]::new));
        }

        static Column unpacked(double[] packed, int nodes) {
            float[][] tables = new float[packed.length / nodes][];
            Arrays.setAll(tables, table -> narrowed(Arrays.copyOfRange(packed, table * nodes, (table + 1) * nodes)));
            return new Column(Arrays.copyOf(tables, 2), tables[2], Arrays.copyOfRange(tables, 3, tables.length));
        }
    }

    static double[] widened(float[] numbers) {
        return Vectors.of(numbers.length, k -> numbers[k]);
    }

    static float[] narrowed(double[] numbers) {
        float[] floats = new float[numbers.length];
        for (int k = 0; k < floats.length; k++) {
            floats[k] = (float) numbers[k];
        }
        return floats;
    }
}
