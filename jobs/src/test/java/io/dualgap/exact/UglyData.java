package io.dualgap.exact;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.Collectors;

/** A small matrix with a signal in it, spoiled in the ways that real data is. */
final class UglyData {
    final SplittableRandom random;
    final double[][] rows;

    /** A combination of the columns as they were drawn, of about unit size. */
    final double[] signal;

    /** What was done to it. */
    final List<String> faults = new ArrayList<>();

    UglyData(long seed, int height, int width) {
        this.random = new SplittableRandom(seed);
        this.rows = new double[height][width];
        this.signal = new double[height];
        for (int j = 0; j < width; j++) {
            drawColumn(j);
        }
        for (int j = 0; j < width; j++) {
            int column = j;
            DoubleUnaryOperator change = shiftAndScale("column " + j);
            Arrays.stream(rows).forEach(row -> row[column] = change.applyAsDouble(row[column]));
        }
    }

    private void drawColumn(int j) {
        int kind = random.nextInt(j == 0 ? 3 : 4);
        double apart = kind == 3 ? 1 / upTo(9, "column " + j + " differs from the last by one in") : 0;
        double effect = random.nextInt(5) == 0 ? 0 : random.nextGaussian() * 0.6;
        for (int i = 0; i < rows.length; i++) {
            rows[i][j] = switch (kind) {
                case 0 -> random.nextGaussian();
                case 1 -> random.nextInt(5) - 2;
                case 2 -> (i + j) % (2 + j) == 0 ? 1 : 0;
                default -> rows[i][j - 1] + apart * random.nextGaussian();
            };
            signal[i] += effect * rows[i][j];
        }
    }

    boolean chance(double probability) {
        return random.nextDouble() < probability;
    }

    /** A factor from 10 up to a power of ten, which is noted as a fault. */
    double upTo(int exponent, String fault) {
        double factor = Math.pow(10, random.nextDouble(1, exponent));
        faults.add(String.format("%s %.0e", fault, factor));
        return factor;
    }

    double shift(String what) {
        return chance(0.25) ? upTo(12, what + " shifted by") : 0;
    }

    double scale(String what) {
        return chance(0.3) ? upTo(12, what + " times") : chance(0.2) ? 1 / upTo(12, what + " over") : 1;
    }

    DoubleUnaryOperator shiftAndScale(String what) {
        double shift = shift(what);
        double scale = scale(what);
        return value -> (value + shift) * scale;
    }

    /** Perhaps makes the first row huge, and returns the factor. */
    double enlargeFirstRow() {
        double factor = chance(0.25) ? upTo(12, "first row times") : 1;
        Arrays.setAll(rows[0], j -> factor * rows[0][j]);
        return factor;
    }

    double reach(int column, double centre) {
        return Arrays.stream(rows)
                .mapToDouble(row -> Math.abs(row[column] - centre))
                .max()
                .orElseThrow();
    }

    static String joined(double[] numbers, String separator) {
        return Arrays.stream(numbers).mapToObj(Double::toString).collect(Collectors.joining(separator));
    }

    static double[] ones(int length) {
        double[] ones = new double[length];
        Arrays.fill(ones, 1);
        return ones;
    }
}
