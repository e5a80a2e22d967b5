package io.dualgap.methods.split;

import io.dualgap.methods.linalg.Vectors;
import io.dualgap.methods.prox.L1Term;
import java.io.Serializable;
import java.util.stream.IntStream;

/**
 * r(w) = Σ l2ⱼ wⱼ² / 2 + l1ⱼ |wⱼ|. Each array has an entry for each column, which all of the column's weights share.
 */
public record Penalty(double[] l2, double[] l1) implements Serializable {
    public static Penalty none(int columns) {
        return new Penalty(new double[columns], new double[columns]);
    }

    public int columns() {
        return l2.length;
    }

    public boolean isFree(int column) {
        return l2[column] == 0 && l1[column] == 0;
    }

    public boolean isNone() {
        return IntStream.range(0, columns()).allMatch(this::isFree);
    }

    public double value(double[] w) {
        int width = w.length / Math.max(1, columns());
        double sum = 0;
        for (int j = 0, k = 0; j < columns(); j++) {
            for (int c = 0; c < width; c++, k++) {
                sum += l2[j] * w[k] / 2 * w[k] + l1[j] * Math.abs(w[k]);
            }
        }
        return sum;
    }

    /** Adds the gradient of the L2 term. */
    public void addGradient(double[] w, double[] gradient) {
        int width = w.length / Math.max(1, columns());
        for (int j = 0, k = 0; j < columns(); j++) {
            for (int c = 0; c < width; c++, k++) {
                gradient[k] += l2[j] * w[k];
            }
        }
    }

    /** With each column's terms multiplied by its share. */
    public Penalty shared(double[] shares) {
        return new Penalty(Vectors.multiply(shares, l2), Vectors.multiply(shares, l1));
    }

    public L1Term l1Term(int width) {
        return Vectors.sum(l1) == 0 ? L1Term.NONE : new L1Term(Vectors.repeatEach(l1, width));
    }
}
