package io.dualgap.methods.audit;

import io.dualgap.methods.kernel.Gram;
import io.dualgap.methods.linalg.DoubleDouble;
import io.dualgap.methods.linalg.ExtendedMatrix;
import io.dualgap.methods.linalg.ExtendedVector;
import io.dualgap.methods.linalg.Rows;
import io.dualgap.methods.linalg.SemidefiniteFactor.Accuracy;
import io.dualgap.methods.linalg.SymmetricMatrix;
import io.dualgap.methods.linalg.Vectors;
import java.io.Serializable;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** A shard's part of a {@link QuadraticModel}, summed a vector at a time. */
public final class ModelSums {

    private final ExtendedVector value = ExtendedVector.zeros(1);
    private final ExtendedVector gradient;
    private final ExtendedMatrix[] extended;
    private final SymmetricMatrix[] plain;
    /** For each plain matrix, the part that full vectors have added; made when the first comes. */
    private final Map<Integer, Gram> dense = new HashMap<>();

    private final double[] gradientTerms;
    private final double[] diagonal;
    private double least;
    private double predictions;
    private double terms;

    private int[] indices = new int[16];
    private double[] values = new double[16];
    private int count;

    /** How much of the Hessian is summed. The value and the gradient always have extended precision. */
    public enum Form {
        DIAGONAL,
        PLAIN,
        EXTENDED
    }

    /**
     * What is summed.
     *
     * @param kinks whether the curvature beyond kinks is summed too, as a second matrix
     */
    public record Layout(int size, Form form, boolean kinks) implements Serializable {
        private int matrices(Form wanted) {
            return form != wanted ? 0 : kinks ? 2 : 1;
        }
    }

    public ModelSums(Layout layout) {

        this.gradient = ExtendedVector.zeros(layout.size);
        this.gradientTerms = new double[layout.size];
        this.diagonal = new double[layout.size];
        this.extended = new ExtendedMatrix[layout.matrices(Form.EXTENDED)];
        this.plain = new SymmetricMatrix[layout.matrices(Form.PLAIN)];
        Arrays.setAll(extended, k -> ExtendedMatrix.zeros(layout.size));
        Arrays.setAll(plain, k -> SymmetricMatrix.zeros(layout.size));
    }

    /** Empties the vector in hand. */
    public ModelSums clear() {
        count = 0;
        return this;
    }

    /** Adds an entry to the vector in hand. */
    public void put(int index, double entry) {
        if (count == indices.length) {
            indices = Arrays.copyOf(indices, 2 * count);
            values = Arrays.copyOf(values, 2 * count);
        }
        indices[count] = index;
        values[count++] = entry;
    }

    /** Adds a row with a sign to the vector in hand, as one output's part of a wide vector. */
    public ModelSums put(Rows rows, int row, double sign, int output, int width) {
        for (int start = rows.start(row), end = rows.start(row + 1), e = start; e < end; e++) {
            put(rows.column(start, e) * width + output, sign * rows.values()[e]);
        }
        return this;
    }

    public void addValue(DoubleDouble loss, double leastLoss) {
        value.add(0, loss);
        least += leastLoss;
    }

    /** Adds a multiple of the vector in hand to the gradient. */
    public void addSlope(double slope) {
        for (int k = 0; k < count; k++) {
            gradient.addProduct(indices[k], slope, 0, values[k]);
            gradientTerms[indices[k]] += Math.abs(slope * values[k]);
        }
    }

    /** Adds a multiple of the outer product of the vector in hand to the Hessian at a point. */
    public void addCurvature(double curvature, double[] point) {
        double prediction = 0;
        double size = 0;
        for (int k = 0; k < count; k++) {
            diagonal[indices[k]] += curvature * values[k] * values[k];
            prediction += values[k] * point[indices[k]];
            size += Math.abs(values[k] * point[indices[k]]);
        }
        predictions += curvature * prediction * prediction;
        terms += curvature * size * size;
        addOuterProduct(0, curvature);
    }

    /** The same for a row that is flat here, and would show this curvature to a longer step. */
    public void addCurvatureBeyondKink(double curvature) {
        addOuterProduct(1, curvature);
    }

    private void addOuterProduct(int matrix, double weight) {
        if (matrix < extended.length) {
            extended[matrix].addOuterProduct(weight, indices, values, count);
        } else if (matrix < plain.length && isFull()) {
            dense.computeIfAbsent(matrix, any -> new Gram(count)).add(weight, values, 0);
        } else if (matrix < plain.length) {
            plain[matrix].addOuterProduct(weight, indices, values, count);
        }
    }

    /** Whether the vector in hand has every entry, in order. */
    private boolean isFull() {
        int k = 0;
        while (count == diagonal.length && k < count && indices[k] == k) {
            k++;
        }
        return k == diagonal.length;
    }

    public Totals totals() {
        dense.forEach((matrix, gram) -> gram.drainTo(plain[matrix].packed()));
        return new Totals(
                value, least, predictions, terms, gradient, gradientTerms, diagonal, List.of(extended), List.of(plain));
    }

    /**
     * What a round adds up. The Hessian, then any curvature beyond kinks, is in one of the two lists if it is formed.
     */
    public record Totals(
            ExtendedVector objective,
            double least,
            double predictions,
            double terms,
            ExtendedVector gradient,
            double[] gradientTerms,
            double[] diagonal,
            List<ExtendedMatrix> extended,
            List<SymmetricMatrix> plain)
            implements Serializable {
        public QuadraticModel about(double[] point) {
            List<ExtendedMatrix> matrices = plain.isEmpty()
                    ? extended
                    : plain.stream().map(ExtendedMatrix::of).toList();
            Optional<QuadraticModel.Hessian> hessian = matrices.stream()
                    .findFirst()
                    .map(matrix -> new QuadraticModel.Hessian(
                            matrix,
                            matrices.stream().skip(1).findFirst(),
                            plain.isEmpty() ? Accuracy.EXTENDED_GRAM : Accuracy.PLAIN_GRAM));
            QuadraticModel.Value value =
                    new QuadraticModel.Value(Vectors.sum(objective.pairs()), least, predictions, terms);
            return new QuadraticModel(point, value, gradient, gradientTerms, diagonal, hessian);
        }
    }
}
