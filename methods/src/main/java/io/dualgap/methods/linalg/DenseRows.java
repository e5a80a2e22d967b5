package io.dualgap.methods.linalg;

import io.dualgap.methods.kernel.DenseKernels;
import io.dualgap.methods.kernel.Gram;

/** A dense matrix, row after row. */
public record DenseRows(int rows, int columns, double[] values) implements Rows {
    @Override
    public int start(int row) {
        return row * columns;
    }

    @Override
    public int column(int start, int entry) {
        return entry - start;
    }

    @Override
    public double dot(int row, double[] vector) {
        return DenseKernels.dot(values, row * columns, vector, columns);
    }

    @Override
    public void addTo(int row, double factor, double[] target) {
        int start = row * columns;
        for (int j = 0; j < columns; j++) {
            target[j] += factor * values[start + j];
        }
    }

    @Override
    public void addOuterProductTo(int row, double factor, SymmetricMatrix target) {
        int start = row * columns;
        double[] packed = target.packed();
        for (int i = 0, first = 0; i < columns; first += ++i) {
            double scaled = factor * values[start + i];
            for (int j = 0; j <= i; j++) {
                packed[first + j] += scaled * values[start + j];
            }
        }
    }

    @Override
    public SymmetricMatrix gram(double[] weights, int size) {
        Gram gram = new Gram(columns);
        for (int row = 0; row < weights.length; row++) {
            if (weights[row] != 0) {
                gram.add(weights[row], values, row * columns);
            }
        }
        SymmetricMatrix sum = SymmetricMatrix.zeros(size);
        gram.drainTo(sum.packed());
        return sum;
    }
}
