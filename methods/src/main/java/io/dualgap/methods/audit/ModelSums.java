package io.dualgap.methods.audit;

import io.dualgap.methods.linalg.DoubleDouble;
import io.dualgap.methods.linalg.ExtendedMatrix;
import io.dualgap.methods.linalg.ExtendedVector;
import io.dualgap.methods.linalg.Rows;
import io.dualgap.methods.linalg.SemidefiniteFactor.Accuracy;
import io.dualgap.methods.linalg.SymmetricMatrix;
import io.dualgap.methods.linalg.Vectors;
import io.dualgap.methods.shard.Fold;
import io.dualgap.methods.shard.Packet;
import java.io.Serializable;
import java.util.Arrays;
import java.util.Optional;

/** A shard's part of a {@link QuadraticModel}, summed a vector at a time. Shards add by {@link Fold#EXTENDED}. */
public final class ModelSums {

    private final ExtendedVector value = ExtendedVector.zeros(1);
    private final ExtendedVector gradient;
    private final ExtendedMatrix[] extended;
    private final SymmetricMatrix[] plain;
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
        } else if (matrix < plain.length) {
            plain[matrix].addOuterProduct(weight, indices, values, count);
        }
    }

    /** The sums, and after them any others of the same pass. */
    public double[] pack(double[] others) {
        double[] pairs = Packet.of(value.pairs(), gradient.pairs());
        for (ExtendedMatrix matrix : extended) {
            pairs = Packet.of(pairs, matrix.packed().pairs());
        }
        double[] singles = Packet.of(new double[] {least, predictions, terms}, gradientTerms, diagonal);
        for (SymmetricMatrix matrix : plain) {
            singles = Packet.of(singles, matrix.packed());
        }
        return Packet.of(new double[] {pairs.length}, pairs, singles, others);
    }

    /** Takes the model off a round's sums, and leaves the others. */
    public static QuadraticModel unpack(Packet sums, Layout layout, double[] point) {
        int size = layout.size;
        sums.takeOne();
        double objective = Vectors.sum(sums.take(2));
        ExtendedVector gradient = new ExtendedVector(sums.take(2 * size));
        ExtendedMatrix[] matrices = new ExtendedMatrix[layout.matrices(Form.EXTENDED) + layout.matrices(Form.PLAIN)];
        for (int k = 0; k < layout.matrices(Form.EXTENDED); k++) {
            matrices[k] =
                    new ExtendedMatrix(size, new ExtendedVector(sums.take(2 * SymmetricMatrix.packedLength(size))));
        }
        QuadraticModel.Value value =
                new QuadraticModel.Value(objective, sums.takeOne(), sums.takeOne(), sums.takeOne());
        double[] gradientTerms = sums.take(size);
        double[] diagonal = sums.take(size);
        for (int k = 0; k < layout.matrices(Form.PLAIN); k++) {
            matrices[k] = new ExtendedMatrix(size, ExtendedVector.of(sums.take(SymmetricMatrix.packedLength(size))));
        }
        Optional<QuadraticModel.Hessian> hessian = layout.form == Form.DIAGONAL
                ? Optional.empty()
                : Optional.of(new QuadraticModel.Hessian(
                        matrices[0],
                        layout.kinks ? Optional.of(matrices[1]) : Optional.empty(),
                        layout.form == Form.PLAIN ? Accuracy.PLAIN_GRAM : Accuracy.EXTENDED_GRAM));
        return new QuadraticModel(point, value, gradient, gradientTerms, diagonal, hessian);
    }
}
