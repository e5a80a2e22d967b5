package io.dualgap.methods.finitesum;

import io.dualgap.methods.audit.ModelSums;
import io.dualgap.methods.audit.QuadraticModel;
import io.dualgap.methods.linalg.ExtendedVector;
import io.dualgap.methods.linalg.SemidefiniteFactor;
import io.dualgap.methods.linalg.Vectors;
import io.dualgap.methods.loss.RowLoss;
import io.dualgap.methods.shard.Shards;
import java.io.Serializable;
import java.util.function.Function;

/**
 * Fisher's information Σ ω h a aᵀ of a loss with one prediction, at some weights. Its inverse is their covariance, up
 * to the labels' dispersion and the rows' total weight.
 */
public final class Information {
    /** A combination that a null vector changes by more than this share of its largest entry is not determined. */
    private static final double NO_CHANGE = 1e-9;

    private final SemidefiniteFactor factor;
    private final double[] roots;
    private final double pearson;
    private final long rows;

    /** The matrix, then Σ ω ℓ′² / h, and the rows that have a weight. */
    private record Sums(ModelSums.Totals matrix, double pearson, long rows) implements Serializable {}

    private Information(Sums sums, double[] point) {
        QuadraticModel model = sums.matrix.about(point);
        QuadraticModel.Hessian hessian = model.hessian().orElseThrow();
        this.factor = new SemidefiniteFactor(hessian.matrix(), hessian.accuracy());
        this.roots = Vectors.map(Vectors.positive(model.diagonal()), Math::sqrt);
        this.pearson = sums.pearson;
        this.rows = sums.rows;
    }

    /** One pass, and another in extended precision if the columns are nearly dependent. */
    public static Information at(Shards<Block> shards, RowLoss loss, double[] point, Runnable chargePass) {
        Function<ModelSums.Form, Information> pass = form -> {
            chargePass.run();
            return new Information(shards.sum(point, (block, w) -> sum(block, loss, w, form)), point);
        };
        Information plain = pass.apply(ModelSums.Form.PLAIN);
        return plain.factor.needsExtendedSums() || plain.rank() < point.length
                ? pass.apply(ModelSums.Form.EXTENDED)
                : plain;
    }

    private static Sums sum(Block block, RowLoss loss, double[] w, ModelSums.Form form) {
        ModelSums matrix = new ModelSums(new ModelSums.Layout(w.length, form, false));
        double[] z = new double[1];
        double[] slope = new double[1];
        double pearson = 0;
        int[] counted = Vectors.where(block.size(), row -> block.weights()[row] > 0);
        for (int row : counted) {
            double y = RowExpansion.predict(loss, block, row, w, z);
            loss.value(z, y, slope);
            double information = loss.information(z, y, slope);
            matrix.clear().put(block.rows(), row, 1, 0, 1).addCurvature(block.weights()[row] * information, w);
            pearson += information > 0 ? block.weights()[row] * slope[0] * slope[0] / information : 0;
        }
        return new Sums(matrix.totals(), pearson, counted.length);
    }

    private int rank() {
        return roots.length - factor.dependences().size();
    }

    /** Pearson's statistic over the degrees of freedom, for weights that sum to 1. NaN if there are none. */
    public double dispersion() {
        return rows > rank() ? pearson / (double) (rows - rank()) : Double.NaN;
    }

    /** cᵀ I⁻¹ c, or NaN where dependent columns leave the combination c · w undetermined. */
    public double variance(double[] combination) {
        double largest = Vectors.norm(Vectors.divide(combination, roots), Double.POSITIVE_INFINITY);
        for (SemidefiniteFactor.Dependence each : factor.dependences()) {
            double size = Vectors.norm(Vectors.multiply(each.nullVector(), roots), Double.POSITIVE_INFINITY);
            if (Math.abs(Vectors.dot(each.nullVector(), combination)) > NO_CHANGE * size * largest) {
                return Double.NaN;
            }
        }
        ExtendedVector own = ExtendedVector.of(combination);
        return factor.rankIsClear() ? own.dot(factor.solve(own)).high() : Double.NaN;
    }
}
