package io.dualgap.methods.localupdate;

import io.dualgap.methods.Meter;
import io.dualgap.methods.Method;
import io.dualgap.methods.finitesum.Block;
import io.dualgap.methods.finitesum.FiniteSum;
import io.dualgap.methods.finitesum.GradientRatio;
import io.dualgap.methods.linalg.SparseRows;
import io.dualgap.methods.linalg.Vectors;
import io.dualgap.methods.loss.Huber;
import io.dualgap.methods.shard.LocalShards;
import io.dualgap.methods.split.Penalty;
import io.dualgap.methods.split.SplitProblem;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.commons.math3.linear.ArrayRealVector;
import org.apache.commons.math3.linear.EigenDecomposition;
import org.apache.commons.math3.linear.LUDecomposition;
import org.apache.commons.math3.linear.MatrixUtils;
import org.apache.commons.math3.linear.RealMatrix;
import org.apache.commons.math3.linear.RealVector;

/** Least squares on two shards of three rows, with the algebra that the textbook updates need. */
final class TinyRidge {
    static final int SHARDS = 2;
    static final int IN_SHARD = 3;
    static final int ROWS = SHARDS * IN_SHARD;
    static final int COLUMNS = 2;

    private static final double[][] FEATURES = {{1, 0.5}, {0.2, -1}, {-0.7, 0.9}, {1.1, 0.1}, {0.3, 1.2}, {-0.9, -0.4}};
    private static final double[] LABELS = {1.5, -0.6, 0.4, 0.7, 1.9, -1.4};

    final double l2;
    final double l1;

    TinyRidge(double l2, double l1) {
        this.l2 = l2;
        this.l1 = l1;
    }

    static RealVector row(int i) {
        return new ArrayRealVector(FEATURES[i]);
    }

    static double label(int i) {
        return LABELS[i];
    }

    static RealVector zero() {
        return new ArrayRealVector(COLUMNS);
    }

    /** Of (a · x − y)² / 2. */
    static RealVector gradient(int i, RealVector x) {
        return row(i).mapMultiply(row(i).dotProduct(x) - LABELS[i]);
    }

    /** Of the rows from one up to another, each with a weight of 1 / n. */
    static RealMatrix hessian(int from, int to) {
        return IntStream.range(from, to)
                .mapToObj(i -> row(i).outerProduct(row(i)))
                .reduce(RealMatrix::add)
                .orElseThrow()
                .scalarMultiply(1.0 / ROWS);
    }

    static RealVector gradient(int from, int to, RealVector x) {
        return IntStream.range(from, to)
                .mapToObj(i -> gradient(i, x))
                .reduce(RealVector::add)
                .orElseThrow()
                .mapDivide(ROWS);
    }

    static RealVector solve(RealMatrix matrix, double shift, RealVector right) {
        return new LUDecomposition(
                        matrix.add(MatrixUtils.createRealIdentityMatrix(COLUMNS).scalarMultiply(shift)))
                .getSolver()
                .solve(right);
    }

    /** The greatest first. */
    static double[] eigenvalues(RealMatrix matrix) {
        return new EigenDecomposition(matrix).getRealEigenvalues();
    }

    /** Without an L1 term. */
    RealVector optimum() {
        return solve(hessian(0, ROWS), l2, gradient(0, ROWS, zero()).mapMultiply(-1));
    }

    double objective(RealVector x) {
        return IntStream.range(0, ROWS)
                                .mapToDouble(i -> Math.pow(row(i).dotProduct(x) - LABELS[i], 2))
                                .sum()
                        / (2 * ROWS)
                + l2 * x.dotProduct(x) / 2
                + l1 * x.getL1Norm();
    }

    RealVector prox(RealVector x, double step) {
        return x.map(each -> Math.signum(each) * Math.max(0, Math.abs(each) - step * l1) / (1 + step * l2));
    }

    /** The start, and the point after each step. */
    List<RealVector> path(Method<SplitProblem> method, int steps) {
        List<Block> blocks = IntStream.range(0, SHARDS)
                .mapToObj(k -> new Block(
                        k,
                        SparseRows.of(Arrays.copyOfRange(FEATURES, k * IN_SHARD, (k + 1) * IN_SHARD)),
                        Arrays.copyOfRange(LABELS, k * IN_SHARD, (k + 1) * IN_SHARD),
                        Vectors.filled(IN_SHARD, 1.0 / ROWS)))
                .toList();
        double[] ones = Vectors.filled(COLUMNS, 1);
        FiniteSum sum = new FiniteSum(
                new FiniteSum.Data(new LocalShards<>(blocks), ROWS, ones),
                Huber.squared(),
                new Penalty(Vectors.filled(COLUMNS, l2), Vectors.filled(COLUMNS, l1)),
                new GradientRatio(ones, 1),
                new double[COLUMNS],
                new Meter());
        try (Method.Run run = method.start(sum)) {
            List<RealVector> points =
                    new ArrayList<>(List.of(new ArrayRealVector(run.current().point())));
            while (points.size() <= steps && run.step()) {
                points.add(new ArrayRealVector(run.current().point()));
            }
            return points;
        }
    }
}
