package io.dualgap.methods.prox;

import io.dualgap.methods.linalg.Vectors;
import java.util.Arrays;

/** x ≥ 0 with Σ x = total. */
public record Simplex(double total) implements BoundedSet {
    /** Lowers every entry by one amount, and clips at zero. The largest entries decide the amount. */
    @Override
    public double[] prox(double[] point, double step) {
        double[] sorted = point.clone();
        Arrays.sort(sorted);
        double sum = sorted[sorted.length - 1];
        int kept = 1;
        while (kept < sorted.length && sorted[sorted.length - 1 - kept] > (sum - total) / kept) {
            sum += sorted[sorted.length - ++kept];
        }
        double amount = (sum - total) / kept;
        return Vectors.of(point.length, j -> Math.max(0, point[j] - amount));
    }

    @Override
    public double[] vertex(double[] slope) {
        return Vectors.times(total, Vectors.unit(slope.length, Vectors.argMin(slope)));
    }

    @Override
    public double diameter() {
        return Math.sqrt(2) * total;
    }
}
