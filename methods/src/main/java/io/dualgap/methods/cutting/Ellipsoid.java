package io.dualgap.methods.cutting;

import io.dualgap.methods.AbstractRun;
import io.dualgap.methods.Iterate;
import io.dualgap.methods.Method;
import io.dualgap.methods.dual.DualProblem;
import io.dualgap.methods.dual.PrimalAverage;
import io.dualgap.methods.linalg.Basis;
import io.dualgap.methods.linalg.Vectors;
import io.dualgap.methods.nonsmooth.Incumbent;
import io.dualgap.methods.smooth.Cut;
import io.dualgap.methods.smooth.Evaluation;
import io.dualgap.methods.smooth.SmoothProblem;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.apache.commons.math3.linear.Array2DRowRealMatrix;
import org.apache.commons.math3.linear.SingularValueDecomposition;

/**
 * Cuts an ellipsoid through its centre, along a subgradient or, outside the set, along a separating plane, and encloses
 * the half that holds the minimum. The volume falls by e^(−1 / 2(n + 1)) a step, so the error falls as e^(−k / 2n(n +
 * 1)), smooth or not.
 *
 * <p>Running the cuts backward from the thinnest axis gives weights under which the tangent planes prove that error
 * (Nemirovski, Onn and Rothblum, 2010). For a {@link DualProblem}, the same weights on the responses recover the
 * primal. A first ball that proves too small is replaced by a larger one.
 */
public final class Ellipsoid implements Method<SmoothProblem> {
    /** The ellipsoid is spent once its width along a cut is this share of the first. */
    private static final double SPENT = 1e-14;

    /**
     * One cut.
     *
     * @param normal of length 1 in the ellipsoid's own metric
     * @param reach the way from the centre to the farthest point along it
     * @param at the evaluation whose gradient it is, unless it is a cut of the set
     * @param width that gradient's length in the same metric
     */
    private record Slice(double[] normal, double[] reach, Optional<Evaluation> at, double width) {}

    @Override
    public Run start(SmoothProblem problem) {
        return new State(problem);
    }

    private static final class State extends AbstractRun<Iterate> {
        private final SmoothProblem problem;
        private final Incumbent incumbent;
        private final List<Slice> slices = new ArrayList<>();
        private final Basis basis;
        private double radius;
        private double[] centre;

        /** The ellipsoid is the centre plus Σ uⱼ · axes[j], over ‖u‖ ≤ 1. */
        private double[][] axes = new double[0][];

        State(SmoothProblem problem) {
            Evaluation first = problem.evaluate(problem.start());
            this.problem = problem;
            this.incumbent = new Incumbent(problem, first);
            this.basis = problem.preconditionerAt(first.point());
            this.radius = problem.knowsReach() ? problem.reach() : 4 * Vectors.norm(basis.pullBack(first.gradient()));
            this.centre = first.point();
            this.current = first;
        }

        @Override
        public boolean step() {
            int n = centre.length;
            if (slices.isEmpty()) {
                axes = IntStream.range(0, n)
                        .mapToObj(j -> basis.pushForward(Vectors.times(radius, Vectors.unit(n, j))))
                        .toArray(double[][]::new);
            }
            double[] outward = Vectors.minus(centre, problem.term().prox(centre, 1));
            boolean outside = Vectors.norm(outward) > 0;
            Optional<Evaluation> tangent = outside
                    ? Optional.empty()
                    : Optional.of(problem.evaluate(centre)).filter(Evaluation::isFinite);
            if (tangent.isPresent()) {
                incumbent.offer(tangent.get());
                current = incumbent.certified();
            }
            // Where the function overflows, the way from the best point leads uphill.
            double[] uphill =
                    outside ? outward : Vectors.minus(centre, incumbent.best().point());
            double width = cut(tangent.map(Evaluation::gradient).orElse(uphill), tangent);
            if (!(width > 0) || (tangent.isPresent() && width < SPENT * slices.get(0).width)) {
                slices.clear();
                centre = incumbent.best().point();
                radius *= 10;
                return !problem.knowsReach();
            }
            if (slices.size() % (4 * n) == 0) {
                current = recovered(weights());
            }
            return true;
        }

        private double cut(double[] normal, Optional<Evaluation> at) {
            int n = centre.length;
            double[] along = Vectors.of(n, j -> Vectors.dot(axes[j], normal));
            double width = Vectors.norm(along);
            Vectors.scale(along, 1 / width);
            double[] reach = Vectors.combination(along, axes);
            slices.add(new Slice(Vectors.times(1 / width, normal), reach, at, width));
            double across = n == 1 ? 1 : n / Math.sqrt(n * n - 1.0);
            centre = Vectors.plus(centre, -1.0 / (n + 1), reach);
            Arrays.setAll(
                    axes,
                    j -> Vectors.plus(Vectors.times(across, axes[j]), (n / (n + 1.0) - across) * along[j], reach));
            return width;
        }

        /** For each slice, its weight; those of the tangent planes sum to 1, unless all are 0. */
        private double[] weights() {
            double[] thinnest = new SingularValueDecomposition(new Array2DRowRealMatrix(axes))
                    .getV()
                    .getColumn(centre.length - 1);
            double[] weights = new double[slices.size()];
            for (double sign : new double[] {1, -1}) {
                double[] form = Vectors.times(sign, thinnest);
                for (int k = slices.size() - 1; k >= 0; k--) {
                    Slice slice = slices.get(k);
                    double part = Math.max(0, Vectors.dot(form, slice.reach));
                    Vectors.addScaled(form, -part, slice.normal);
                    weights[k] += slice.at.isEmpty() ? 0 : part / slice.width;
                }
            }
            double total = Vectors.sum(weights);
            return total > 0 ? Vectors.times(1 / total, weights) : weights;
        }

        private Iterate recovered(double[] weights) {
            int[] used = Vectors.where(weights.length, k -> weights[k] > 0);
            List<Evaluation> points = Arrays.stream(used)
                    .mapToObj(k -> slices.get(k).at.orElseThrow())
                    .toList();
            Iterate mixed;
            if (used.length > 0 && problem instanceof DualProblem dual) {
                mixed = PrimalAverage.certified(dual, points, Vectors.select(weights, used), incumbent.best());
            } else {
                Cut planes = Cut.none(centre.length);
                for (int i = 0; i < used.length; i++) {
                    planes = planes.plus(weights[used[i]], Cut.at(points.get(i), problem.term()));
                }
                mixed = problem.tightened(incumbent.best(), planes);
            }
            return mixed.certificate().error() < current.certificate().error() ? mixed : current;
        }
    }
}
