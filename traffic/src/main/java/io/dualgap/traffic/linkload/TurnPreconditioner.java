package io.dualgap.traffic.linkload;

import io.dualgap.methods.linalg.Basis;
import io.dualgap.methods.linalg.Cholesky;
import io.dualgap.methods.linalg.SparseRows;
import io.dualgap.methods.linalg.SymmetricMatrix;
import io.dualgap.methods.linalg.Vectors;
import io.dualgap.traffic.graph.RoutingShape;
import io.dualgap.traffic.graph.Turns;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * An estimate of the inverse of the dual Hessian A diag(h) Aᵀ + diag(s) that knows which links follow which.
 *
 * <p>The Hessian is the covariance of the readings if demands vary with variance h. Suppose that traffic chose its next
 * link by its last alone. Then each node's ways out would be a regression on its ways in, plus an error independent of
 * all else, and the inverse covariance would be
 *
 * <pre>
 *   rᵀ M r = Σ over ingresses r² / d  +  Σ over nodes (r_out − Tᵀ D⁻¹ r_in)ᵀ C⁻¹ (r_out − Tᵀ D⁻¹ r_in)
 * </pre>
 *
 * <p>with T the node's turns, D the diagonal d of its ways in, and C the Schur complement of its block. A diagonal
 * cannot see that a link carries nearly the same traffic as the one before it, and needs ten to twenty times the
 * passes.
 */
public final class TurnPreconditioner implements Basis {
    /** Flow conservation makes C singular. This share of its diagonal is added, which bounds rounding's reach. */
    private static final double RIDGE = 1e-3;

    /** The least diagonal, as a share of a row's scale, for a row whose pairs are all but shut for now. */
    private static final double FLOOR = 1e-4;

    private final List<Junction> junctions = new ArrayList<>();

    /** The inverse root of the diagonal of the rows that are no junction's ways out, and zero for the rest. */
    private final double[] direct;

    private final double[] padding;

    /**
     * @param in the ways in, as positions in the fit
     * @param regression D⁻¹T, a row for each way in
     */
    private record Junction(int[] in, int[] out, SparseRows regression, Cholesky errors) implements Serializable {}

    /** {@code scales} and {@code softness} go by position among the {@code rows} in use. */
    public TurnPreconditioner(
            Turns turns, double[] sums, int[] rows, double[] scales, double[] softness, RoutingShape shape) {
        int[] positions = SlotProblem.positions(rows, shape.rows());
        this.padding = Vectors.plus(softness, FLOOR, scales);
        this.direct = Vectors.power(scales, -0.5);
        for (int node = 0; node < shape.nodes(); node++) {
            if (turns.covers(node)) {
                addJunction(turns, sums, node, positions);
            }
        }
    }

    private void addJunction(Turns turns, double[] sums, int node, int[] positions) {
        int[] waysIn = turns.waysIn(node);
        int[] waysOut = turns.waysOut(node);
        int[] ins = Vectors.where(waysIn.length, i -> positions[waysIn[i]] >= 0);
        int[] outs = Vectors.where(waysOut.length, o -> positions[waysOut[o]] >= 0);
        int[] in = Arrays.stream(ins).map(i -> positions[waysIn[i]]).toArray();
        int[] out = Arrays.stream(outs).map(o -> positions[waysOut[o]]).toArray();

        SymmetricMatrix errors = SymmetricMatrix.zeros(outs.length);
        for (int a = 0; a < outs.length; a++) {
            errors.add(a, a, padded(outDiagonal(turns, sums, node, outs[a]), out[a]));
            for (int b = 0; b < a; b++) {
                errors.add(a, b, sums[turns.fork(node, outs[a], outs[b])]);
            }
        }
        SparseRows.Builder builder = new SparseRows.Builder();
        double[] diagonal = new double[ins.length];
        for (int i = 0; i < ins.length; i++) {
            int first = turns.turn(node, ins[i], 0);
            diagonal[i] =
                    padded(Arrays.stream(sums, first, first + waysOut.length).sum(), in[i]);
            for (int a = 0; a < outs.length; a++) {
                if (sums[first + outs[a]] > 0) {
                    builder.add(a, sums[first + outs[a]] / diagonal[i]);
                }
            }
            builder.endRow();
        }
        SparseRows regression = builder.build();
        for (int i = 0; i < ins.length; i++) {
            regression.addOuterProductTo(i, -diagonal[i], errors);
        }
        Cholesky.of(errors).ifPresent(factor -> {
            junctions.add(new Junction(in, out, regression, factor));
            Arrays.stream(out).forEach(position -> direct[position] = 0);
        });
    }

    /** Shares add up to one, so a way out's sum with all the ways in equals its sum with all the ways out. */
    private static double outDiagonal(Turns turns, double[] sums, int node, int out) {
        double diagonal = 0;
        for (int in = 0; in < turns.waysIn(node).length; in++) {
            diagonal += sums[turns.turn(node, in, out)];
        }
        for (int other = 0; other < turns.waysOut(node).length; other++) {
            diagonal -= other == out ? 0 : sums[turns.fork(node, out, other)];
        }
        return diagonal;
    }

    private double padded(double diagonal, int position) {
        return diagonal * (1 + RIDGE) + padding[position];
    }

    @Override
    public double[] pullBack(double[] residual) {
        double[] result = Vectors.multiply(direct, residual);
        for (Junction junction : junctions) {
            double[] surprise = Vectors.select(residual, junction.out);
            for (int i = 0; i < junction.in.length; i++) {
                junction.regression.addTo(i, -residual[junction.in[i]], surprise);
            }
            double[] whitened = junction.errors.pullBack(surprise);
            for (int a = 0; a < junction.out.length; a++) {
                result[junction.out[a]] = whitened[a];
            }
        }
        return result;
    }

    @Override
    public double[] pushForward(double[] move) {
        double[] result = Vectors.multiply(direct, move);
        for (Junction junction : junctions) {
            double[] weighted = junction.errors.pushForward(Vectors.select(move, junction.out));
            for (int a = 0; a < junction.out.length; a++) {
                result[junction.out[a]] += weighted[a];
            }
            for (int i = 0; i < junction.in.length; i++) {
                result[junction.in[i]] -= junction.regression.dot(i, weighted);
            }
        }
        return result;
    }
}
