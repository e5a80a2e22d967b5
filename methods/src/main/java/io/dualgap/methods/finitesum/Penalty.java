package io.dualgap.methods.finitesum;

import io.dualgap.methods.linalg.Vectors;
import io.dualgap.methods.prox.L1Term;
import java.io.Serializable;
import java.util.stream.IntStream;

/**
 * r(w) = Σ l2ⱼ wⱼ² / 2 + l1ⱼ |wⱼ| − rewardⱼ wⱼ. Each array has an entry for each column, which all of the column's
 * weights share.
 */
public record Penalty(double[] l2, double[] l1, double[] reward) implements Serializable {
    public static Penalty elasticNet(double[] l2, double[] l1) {
        return new Penalty(l2, l1, new double[l2.length]);
    }

    int columns() {
        return l2.length;
    }

    boolean isFree(int column) {
        return l2[column] == 0 && l1[column] == 0;
    }

    boolean isNone() {
        return IntStream.range(0, columns()).allMatch(this::isFree);
    }

    double value(double[] w) {
        int width = w.length / Math.max(1, columns());
        double sum = 0;
        for (int j = 0, k = 0; j < columns(); j++) {
            for (int c = 0; c < width; c++, k++) {
                sum += (l2[j] * w[k] / 2 - reward[j]) * w[k] + l1[j] * Math.abs(w[k]);
            }
        }
        return sum;
    }

    /** Adds the gradient of all but the L1 term. */
    void addGradient(double[] w, double[] gradient) {
        int width = w.length / Math.max(1, columns());
        for (int j = 0, k = 0; j < columns(); j++) {
            for (int c = 0; c < width; c++, k++) {
                gradient[k] += l2[j] * w[k] - reward[j];
            }
        }
    }

    L1Term l1Term(int width) {
        return Vectors.sum(l1) == 0 ? L1Term.NONE : new L1Term(Vectors.repeatEach(l1, width));
    }
}
