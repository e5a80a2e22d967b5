package io.dualgap.methods.linalg;

import java.util.ArrayList;
import java.util.List;

/**
 * The factors L D Lᵀ of a positive semidefinite {@link ExtendedMatrix}, without the columns that depend on earlier
 * ones.
 *
 * <p>A column's pivot is what is left of it beside the earlier columns. It is dependent if that is no more than the
 * rounding of the terms that cancelled, and far below every pivot that was kept. Without such a gap, as among high
 * powers of a year, the rank cannot be told from the digits.
 */
public final class SemidefiniteFactor {
    /** The least ratio of a kept pivot to a dependent one, each over its diagonal entry. */
    private static final double RANK_GAP = 1e10;

    private static final double SUSPICIOUS = 1e-8;

    private static final double ROUGH_PIVOT = 1e-7;

    /** A null vector's entry this far below its largest is rounding. */
    private static final double NEGLIGIBLE = 1e-13;

    private final int size;
    private final double[] roots;

    /** L below the diagonal, and D on it. */
    private final ExtendedVector factor;

    private final List<Dependence> dependences = new ArrayList<>();
    private double leastPivot = 1;
    private boolean rankIsClear = true;

    /** How well the entries are known: the pivots, over the square of what cancelled, that are only rounding. */
    public enum Accuracy {
        /** Products of doubles, summed in double precision. */
        PLAIN_GRAM(1e-13, 1e-13),
        /** Products of doubles, summed in extended precision. Columns that agree to 13 digits are the same. */
        EXTENDED_GRAM(1e-26, 1e-29),
        /** Doubles as a file gave them. */
        GIVEN(1e-15, 1e-29);

        private final double ofInput;
        private final double ofArithmetic;

        Accuracy(double ofInput, double ofArithmetic) {
            this.ofInput = ofInput;
            this.ofArithmetic = ofArithmetic;
        }
    }

    /** A dependent column, and the null vector that has 1 there and 0 in the other dependent columns. */
    public record Dependence(int column, double[] nullVector) {}

    public SemidefiniteFactor(ExtendedMatrix matrix, Accuracy accuracy) {
        this.size = matrix.size();
        this.roots = Vectors.power(matrix.diagonal(), 0.5);
        this.factor = matrix.packed().copy();
        ExtendedVector scaled = ExtendedVector.zeros(size);
        for (int i = 0; i < size; i++) {
            for (int j = 0; j < i; j++) {
                boolean kept = pivot(j).high() > 0;
                scaled.set(j, kept ? matrix.get(i, j).minus(factor.dot(row(j), scaled, j)) : DoubleDouble.ZERO);
                factor.set(row(i) + j, kept ? scaled.get(j).over(pivot(j)) : DoubleDouble.ZERO);
            }
            DoubleDouble pivot = matrix.get(i, i).minus(factor.dot(row(i), scaled, i));
            factor.set(row(i) + i, isKept(i, pivot.high(), accuracy) ? pivot : DoubleDouble.ZERO);
        }
    }

    private static int row(int i) {
        return SymmetricMatrix.position(i, 0);
    }

    private DoubleDouble pivot(int i) {
        return factor.get(row(i) + i);
    }

    private boolean isKept(int i, double pivot, Accuracy accuracy) {
        double share = roots[i] > 0 ? pivot / (roots[i] * roots[i]) : 0;
        if (!(share * leastPivot > SUSPICIOUS)) {
            ExtendedVector vector = ExtendedVector.zeros(size);
            vector.set(i, DoubleDouble.of(1));
            double[] v = substituteBack(vector, i).rounded();
            double cancelled = Vectors.norm(Vectors.multiply(v, roots), 1);
            boolean apart = Math.abs(share) * RANK_GAP <= leastPivot;
            if (!(pivot > (apart ? accuracy.ofInput : accuracy.ofArithmetic) * cancelled * cancelled)) {
                rankIsClear &= apart && pivot >= -accuracy.ofInput * cancelled * cancelled;
                dependences.add(new Dependence(
                        i,
                        Vectors.of(
                                size, j -> j == i || Math.abs(v[j]) * roots[j] > NEGLIGIBLE * cancelled ? v[j] : 0)));
                return false;
            }
        }
        leastPivot = Math.min(leastPivot, share);
        return true;
    }

    /** Applies L⁻ᵀ in place, to a vector that is zero after its entry {@code last}. */
    private ExtendedVector substituteBack(ExtendedVector x, int last) {
        for (int i = last; i > 0; i--) {
            DoubleDouble known = x.get(i);
            for (int j = 0; j < i && known.high() != 0; j++) {
                x.set(j, x.get(j).minus(factor.get(row(i) + j).times(known)));
            }
        }
        return x;
    }

    /** Applies L⁻¹. The entry of a dependent column is then the product with its null vector. */
    public ExtendedVector eliminate(ExtendedVector vector) {
        ExtendedVector y = vector.copy();
        for (int i = 1; i < size; i++) {
            y.set(i, y.get(i).minus(factor.dot(row(i), y, i)));
        }
        return y;
    }

    /** Solves the equations of the kept columns, with 0 for the dependent ones. */
    public ExtendedVector solve(ExtendedVector rightHandSide) {
        ExtendedVector x = eliminate(rightHandSide);
        for (int i = 0; i < size; i++) {
            x.set(i, pivot(i).high() > 0 ? x.get(i).over(pivot(i)) : DoubleDouble.ZERO);
        }
        return substituteBack(x, size - 1);
    }

    public List<Dependence> dependences() {
        return dependences;
    }

    /**
     * Whether a matrix that was summed in doubles leaves a solution too few digits. The least kept pivot over its
     * diagonal entry tells, as it is about the reciprocal of the scaled matrix's condition.
     */
    public boolean needsExtendedSums() {
        return leastPivot < ROUGH_PIVOT;
    }

    /** Whether every column was plainly dependent or plainly not. */
    public boolean rankIsClear() {
        return rankIsClear;
    }
}
