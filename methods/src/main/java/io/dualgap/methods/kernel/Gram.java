package io.dualgap.methods.kernel;

import java.util.Arrays;

/**
 * A sum of outer products of dense vectors, as BLAS's syrk forms it. Several vectors are added in one sweep, and each
 * row of the sum is an array of its own, which lets the compiler use vector instructions.
 */
public final class Gram {
    private static final int BLOCK = 4;

    private final double[][] rows;
    private final double[][] pending;
    private final double[] weights = new double[BLOCK];
    private int count;

    public Gram(int size) {
        this.rows = new double[size][];
        this.pending = new double[BLOCK][size];
        Arrays.setAll(rows, i -> new double[i + 1]);
    }

    /** Adds weight · v vᵀ, for the v that begins at an offset. */
    public void add(double weight, double[] values, int offset) {
        System.arraycopy(values, offset, pending[count], 0, rows.length);
        weights[count++] = weight;
        if (count == BLOCK) {
            flush();
        }
    }

    private void flush() {
        for (int unused = count; unused < BLOCK; unused++) {
            Arrays.fill(pending[unused], 0);
            weights[unused] = 0;
        }
        for (int i = 0; i < rows.length; i++) {
            addTo(
                    rows[i],
                    weights[0] * pending[0][i],
                    weights[1] * pending[1][i],
                    weights[2] * pending[2][i],
                    weights[3] * pending[3][i]);
        }
        count = 0;
    }

    private void addTo(double[] row, double a, double b, double c, double d) {
        double[] first = pending[0];
        double[] second = pending[1];
        double[] third = pending[2];
        double[] fourth = pending[3];
        for (int j = 0; j < row.length; j++) {
            row[j] += (a * first[j] + b * second[j]) + (c * third[j] + d * fourth[j]);
        }
    }

    /** Adds the sum so far to a lower triangle that is packed by rows, and begins again. */
    public void drainTo(double[] packed) {
        flush();
        for (int i = 0, first = 0; i < rows.length; first += ++i) {
            for (int j = 0; j <= i; j++) {
                packed[first + j] += rows[i][j];
            }
            Arrays.fill(rows[i], 0);
        }
    }
}
