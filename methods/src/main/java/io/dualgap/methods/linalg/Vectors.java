package io.dualgap.methods.linalg;

import io.dualgap.methods.kernel.DenseKernels;
import java.util.Arrays;
import java.util.function.DoubleUnaryOperator;
import java.util.function.IntPredicate;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;

/** Arithmetic on dense vectors. Only {@link #addScaled} and the two {@code scale} methods change an argument. */
public final class Vectors {
    private Vectors() {}

    public static double dot(double[] a, double[] b) {
        return DenseKernels.dot(a, 0, b, a.length);
    }

    public static double norm(double[] a) {
        return Math.sqrt(dot(a, a));
    }

    /** The p-norm, for p from 1 to ∞. */
    public static double norm(double[] a, double p) {
        double largest = Arrays.stream(a).map(Math::abs).max().orElse(0);
        return largest == 0 || Double.isInfinite(p)
                ? largest
                : largest
                        * Math.pow(
                                Arrays.stream(a)
                                        .map(entry -> Math.pow(Math.abs(entry) / largest, p))
                                        .sum(),
                                1 / p);
    }

    public static double max(double[] a) {
        return Arrays.stream(a).max().orElse(Double.NEGATIVE_INFINITY);
    }

    /** The first position of the least entry. */
    public static int argMin(double[] a) {
        return IntStream.range(0, a.length).reduce(0, (least, j) -> a[j] < a[least] ? j : least);
    }

    /** The first position of the greatest entry. */
    public static int argMax(double[] a) {
        return IntStream.range(0, a.length).reduce(0, (most, j) -> a[j] > a[most] ? j : most);
    }

    /** The first position of the entry furthest from zero. */
    public static int argLargest(double[] a) {
        return IntStream.range(0, a.length).reduce(0, (most, j) -> Math.abs(a[j]) > Math.abs(a[most]) ? j : most);
    }

    /** ln Σ exp(a), without overflow. */
    public static double logSumExp(double[] a) {
        double largest = max(a);
        return largest
                + Math.log(
                        Arrays.stream(a).map(entry -> Math.exp(entry - largest)).sum());
    }

    /** A move from this point that is short enough for a forward difference, and long enough to survive rounding. */
    public static double probe(double[] point) {
        return 1e-7 * Math.max(1, norm(point, Double.POSITIVE_INFINITY));
    }

    /** Returns Σ weights[i] · vectors[i]. */
    public static double[] combination(double[] weights, double[][] vectors) {
        double[] sum = new double[vectors[0].length];
        for (int i = 0; i < weights.length; i++) {
            if (weights[i] != 0) {
                addScaled(sum, weights[i], vectors[i]);
            }
        }
        return sum;
    }

    public static double[] of(int length, IntToDoubleFunction entry) {
        double[] result = new double[length];
        Arrays.setAll(result, entry);
        return result;
    }

    /** Returns a function of each entry. */
    public static double[] map(double[] a, DoubleUnaryOperator function) {
        return of(a.length, i -> function.applyAsDouble(a[i]));
    }

    /** Returns a function of each index. */
    public static double[] at(int[] indices, IntToDoubleFunction entry) {
        return of(indices.length, i -> entry.applyAsDouble(indices[i]));
    }

    /** The indices below {@code length} that pass a test, rising. */
    public static int[] where(int length, IntPredicate test) {
        return IntStream.range(0, length).filter(test).toArray();
    }

    /** Returns scales that can be divided by: 1 stands for each entry that is not above 0. */
    public static double[] positive(double[] a) {
        return map(a, entry -> entry > 0 ? entry : 1);
    }

    public static double sum(double[] a) {
        double even = 0;
        double odd = 0;
        for (int i = 0; i + 1 < a.length; i += 2) {
            even += a[i];
            odd += a[i + 1];
        }
        return even + odd + (a.length % 2 == 1 ? a[a.length - 1] : 0);
    }

    /** target += factor · a. */
    public static void addScaled(double[] target, double factor, double[] a) {
        for (int i = 0; i < target.length; i++) {
            target[i] += factor * a[i];
        }
    }

    /** target *= factor. */
    public static void scale(double[] target, double factor) {
        for (int i = 0; i < target.length; i++) {
            target[i] *= factor;
        }
    }

    /** target *= factors, entry by entry. */
    public static void scale(double[] target, double[] factors) {
        for (int i = 0; i < target.length; i++) {
            target[i] *= factors[i];
        }
    }

    /** Returns a + factor · b. */
    public static double[] plus(double[] a, double factor, double[] b) {
        double[] result = a.clone();
        addScaled(result, factor, b);
        return result;
    }

    public static double[] minus(double[] a, double[] b) {
        return plus(a, -1, b);
    }

    public static double[] times(double factor, double[] a) {
        double[] result = a.clone();
        scale(result, factor);
        return result;
    }

    /** Returns (1 − share) · a + share · b. */
    public static double[] blend(double[] a, double share, double[] b) {
        double[] result = times(1 - share, a);
        addScaled(result, share, b);
        return result;
    }

    /** Returns the entrywise product. */
    public static double[] multiply(double[] a, double[] b) {
        double[] result = new double[a.length];
        for (int i = 0; i < a.length; i++) {
            result[i] = a[i] * b[i];
        }
        return result;
    }

    /** Returns the vectors end to end. */
    public static double[] concat(double[]... parts) {
        double[] result =
                new double[Arrays.stream(parts).mapToInt(part -> part.length).sum()];
        int offset = 0;
        for (double[] part : parts) {
            System.arraycopy(part, 0, result, offset, part.length);
            offset += part.length;
        }
        return result;
    }

    /** Returns the entrywise quotient. */
    public static double[] divide(double[] a, double[] b) {
        double[] result = new double[a.length];
        for (int i = 0; i < a.length; i++) {
            result[i] = a[i] / b[i];
        }
        return result;
    }

    /** Returns the entries at the given indices. */
    public static double[] select(double[] a, int[] indices) {
        double[] result = new double[indices.length];
        for (int i = 0; i < indices.length; i++) {
            result[i] = a[indices[i]];
        }
        return result;
    }

    /** Returns a copy of {@code elsewhere}, with the values at the given indices. */
    public static double[] scatter(double[] values, int[] indices, double[] elsewhere) {
        double[] result = elsewhere.clone();
        for (int i = 0; i < indices.length; i++) {
            result[indices[i]] = values[i];
        }
        return result;
    }

    /** Returns each entry to a power. */
    public static double[] power(double[] a, double exponent) {
        return map(a, entry -> Math.pow(entry, exponent));
    }

    public static double[] filled(int length, double value) {
        double[] result = new double[length];
        Arrays.fill(result, value);
        return result;
    }

    public static double[] unit(int length, int index) {
        double[] result = new double[length];
        result[index] = 1;
        return result;
    }

    /** Returns each entry this many times in a row: the vector itself, for once. */
    public static double[] repeatEach(double[] a, int times) {
        if (times == 1) {
            return a;
        }
        double[] result = new double[a.length * times];
        for (int i = 0; i < a.length; i++) {
            Arrays.fill(result, i * times, (i + 1) * times, a[i]);
        }
        return result;
    }

    public static boolean isFinite(double[] a) {
        for (double value : a) {
            if (!Double.isFinite(value)) {
                return false;
            }
        }
        return true;
    }

    /** The greatest |part| / whole, over the entries whose whole is above 0. */
    public static double greatestShare(double[] parts, double[] wholes) {
        double greatest = 0;
        for (int i = 0; i < parts.length; i++) {
            greatest = wholes[i] > 0 ? Math.max(greatest, Math.abs(parts[i]) / wholes[i]) : greatest;
        }
        return greatest;
    }

    /** Σ aᵢ² / scalesᵢ: the squared length of a gradient, where the scales stand for the curvature. */
    public static double squaredNormOver(double[] a, double[] scales) {
        return dot(a, divide(a, scales));
    }
}
