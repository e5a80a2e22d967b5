package io.dualgap.methods.system;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.function.BiConsumer;
import java.util.stream.IntStream;
import org.apache.commons.math3.linear.ArrayRealVector;
import org.apache.commons.math3.linear.MatrixUtils;
import org.apache.commons.math3.linear.RealMatrix;
import org.apache.commons.math3.linear.RealVector;
import org.apache.commons.math3.linear.SingularValueDecomposition;
import org.apache.commons.math3.optim.linear.LinearConstraint;
import org.apache.commons.math3.optim.linear.LinearConstraintSet;
import org.apache.commons.math3.optim.linear.LinearObjectiveFunction;
import org.apache.commons.math3.optim.linear.PivotSelectionRule;
import org.apache.commons.math3.optim.linear.Relationship;
import org.apache.commons.math3.optim.linear.SimplexSolver;

/** Minima of small problems by brute force and by the simplex method: nothing shared with the product. */
final class DenseOracle {
    private DenseOracle() {}

    /** The least xᵀHx / 2 − q · x with Ex = e and Gx ≤ h, by trying every set of active inequalities. */
    static double quadratic(RealMatrix h, double[] q, List<double[]> equalities, List<double[]> inequalities) {
        int n = q.length;
        double least = Double.POSITIVE_INFINITY;
        for (int active = 0; active < 1 << inequalities.size(); active++) {
            List<double[]> tight = new ArrayList<>(equalities);
            BitSet.valueOf(new long[] {active}).stream().forEach(k -> tight.add(inequalities.get(k)));
            if (tight.size() > n) {
                continue;
            }
            RealVector x = stationary(h, q, tight);
            boolean feasible = inequalities.stream().allMatch(row -> excess(row, x) < 1e-9)
                    && equalities.stream().allMatch(row -> Math.abs(excess(row, x)) < 1e-9);
            least = feasible
                    ? Math.min(least, x.dotProduct(h.operate(x)) / 2 - x.dotProduct(new ArrayRealVector(q)))
                    : least;
        }
        return least;
    }

    /** A constraint is its coefficients, then its right-hand side. */
    private static double excess(double[] row, RealVector x) {
        return x.append(-1).dotProduct(new ArrayRealVector(row));
    }

    private static RealVector stationary(RealMatrix h, double[] q, List<double[]> tight) {
        int n = q.length;
        RealMatrix system = MatrixUtils.createRealMatrix(n + tight.size(), n + tight.size());
        double[] right = Arrays.copyOf(q, n + tight.size());
        system.setSubMatrix(h.getData(), 0, 0);
        for (int k = 0; k < tight.size(); k++) {
            for (int j = 0; j < n; j++) {
                system.setEntry(n + k, j, tight.get(k)[j]);
                system.setEntry(j, n + k, tight.get(k)[j]);
            }
            right[n + k] = tight.get(k)[n];
        }
        return new SingularValueDecomposition(system)
                .getSolver()
                .solve(new ArrayRealVector(right))
                .getSubVector(0, n);
    }

    /** The least Σ x ln(x / g) − x + g + c · x, by primal Newton steps from an inner point, for each active set. */
    static double entropy(
            double[] g, double[] c, double[] inner, List<double[]> equalities, List<double[]> inequalities) {
        double least = Double.POSITIVE_INFINITY;
        for (int active = 0; active < 1 << inequalities.size(); active++) {
            List<double[]> tight = new ArrayList<>(equalities);
            BitSet.valueOf(new long[] {active}).stream().forEach(k -> tight.add(inequalities.get(k)));
            RealVector x = new ArrayRealVector(inner);
            for (int step = 0; step < 80 && x.getMinValue() > 1e-12; step++) {
                RealVector from = x;
                double[] q = IntStream.range(0, g.length)
                        .mapToDouble(j -> 1 - Math.log(from.getEntry(j) / g[j]) - c[j])
                        .toArray();
                RealVector move = stationary(
                                MatrixUtils.createRealDiagonalMatrix(
                                        x.map(entry -> 1 / entry).toArray()),
                                q,
                                tight)
                        .subtract(x);
                x = x.add(move.mapMultiply(
                        Math.min(1, 0.7 / Math.max(1e-9, -move.ebeDivide(x).getMinValue()))));
            }
            RealVector end = x;
            if (inequalities.stream().allMatch(row -> excess(row, end) < 1e-9)
                    && equalities.stream().allMatch(row -> Math.abs(excess(row, end)) < 1e-9)) {
                least = Math.min(
                        least,
                        IntStream.range(0, g.length)
                                .mapToDouble(
                                        j -> end.getEntry(j) * (Math.log(end.getEntry(j) / g[j]) - 1 + c[j]) + g[j])
                                .sum());
            }
        }
        return least;
    }

    /** The least ‖Ax − b‖∞, as a linear program in x and the bound. */
    static double maxResidual(double[][] a, double[] b, List<double[]> equalities, List<double[]> inequalities) {
        int n = a[0].length;
        List<LinearConstraint> constraints = new ArrayList<>();
        BiConsumer<double[], Relationship> add = (row, relation) ->
                constraints.add(new LinearConstraint(new ArrayRealVector(row, 0, n).append(0), relation, row[n]));
        equalities.forEach(row -> add.accept(row, Relationship.EQ));
        inequalities.forEach(row -> add.accept(row, Relationship.LEQ));
        for (int i = 0; i < b.length; i++) {
            constraints.add(new LinearConstraint(new ArrayRealVector(a[i]).append(-1), Relationship.LEQ, b[i]));
            constraints.add(new LinearConstraint(new ArrayRealVector(a[i]).append(1), Relationship.GEQ, b[i]));
        }
        return new SimplexSolver()
                .optimize(
                        new LinearObjectiveFunction(new ArrayRealVector(n).append(1), 0),
                        new LinearConstraintSet(constraints),
                        PivotSelectionRule.BLAND)
                .getValue();
    }
}
