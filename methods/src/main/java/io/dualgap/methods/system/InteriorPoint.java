package io.dualgap.methods.system;

import io.dualgap.methods.AbstractRun;
import io.dualgap.methods.Iterate;
import io.dualgap.methods.Method;
import io.dualgap.methods.audit.NewtonStep;
import io.dualgap.methods.audit.QuadraticModel;
import io.dualgap.methods.linalg.DoubleDouble;
import io.dualgap.methods.linalg.ExtendedMatrix;
import io.dualgap.methods.linalg.ExtendedVector;
import io.dualgap.methods.linalg.Vectors;
import io.dualgap.methods.prox.Box;
import java.util.stream.IntStream;

/**
 * A primal-dual path-following method (Wright, 1997) for the linear program: least t with −t ≤ Ax − b ≤ t, and x in a
 * box. Each inequality has a slack s and a multiplier λ, and each step is Newton's for the optimality conditions with
 * sλ = μ, where μ falls. The steps do not depend on the columns' scales or angles, and take four rounds each.
 */
public final class InteriorPoint implements Method<MaxResidual> {
    /** The share of the way to the boundary that a step goes. */
    private static final double CAUTION = 0.99;

    private static final double LEAST_CENTRING = 0.03;
    private static final double MOST_CENTRING = 0.5;

    /** The path ends when Σ sλ is this share of t, or t this share of where it began. */
    private static final double END_OF_GAP = 1e-15;

    private static final double END_OF_HEIGHT = 1e-30;

    @Override
    public Run start(MaxResidual problem) {
        return new State(problem);
    }

    /** The inequalities stand in this order: the rows from above, the rows from below, and the finite bounds. */
    private static final class State extends AbstractRun<Iterate> {
        private final MaxResidual problem;
        private final Box box;
        private final int rows;
        private final int size;

        /** Each bound's variable, and 1 for a lower bound or −1 for an upper one. */
        private final int[] bounded;

        private final double[] sides;

        /** x and then t, with more digits than an answer has, so that the slacks stay true to it. */
        private final ExtendedVector point;

        private final double[] slacks;
        private final double[] multipliers;
        private final double firstHeight;
        private double centring = MOST_CENTRING;

        State(MaxResidual problem) {
            this.problem = problem;
            this.box = problem.bounds();
            this.size = problem.start().length;
            int[] lower = finite(box.lower());
            int[] upper = finite(box.upper());
            this.bounded =
                    IntStream.concat(IntStream.of(lower), IntStream.of(upper)).toArray();
            this.sides = Vectors.of(bounded.length, k -> k < lower.length ? 1 : -1);
            double[] x = inside();
            double[] residual = problem.residual(x);
            this.rows = residual.length;
            this.firstHeight = 2 * Vectors.norm(residual, Double.POSITIVE_INFINITY);
            this.point = ExtendedVector.of(Vectors.concat(x, new double[] {firstHeight}));
            this.slacks = Vectors.concat(
                    Vectors.of(rows, i -> firstHeight - residual[i]),
                    Vectors.of(rows, i -> firstHeight + residual[i]),
                    Vectors.of(
                            bounded.length,
                            k -> sides[k] * (x[bounded[k]] - (sides[k] > 0 ? box.lower() : box.upper())[bounded[k]])));
            this.multipliers = Vectors.of(slacks.length, k -> firstHeight / (2 * rows) / slacks[k]);
            this.current = problem.certify(x, new double[rows]);
        }

        private int[] finite(double[] bounds) {
            return Vectors.where(size, j -> Double.isFinite(bounds[j]) && !isFixed(j));
        }

        private boolean isFixed(int j) {
            return j < size && box.lower()[j] == box.upper()[j];
        }

        private double[] inside() {
            double[] margins = problem.strides();
            return Vectors.of(size, j -> {
                double start = problem.start()[j];
                double margin =
                        Math.min(Math.max(margins[j], 1e-8 * Math.abs(start)), (box.upper()[j] - box.lower()[j]) / 2);
                return Math.max(box.lower()[j] + margin, Math.min(box.upper()[j] - margin, start));
            });
        }

        @Override
        public boolean step() {
            double gap = Vectors.dot(slacks, multipliers);
            if (!(gap > END_OF_GAP * point.rounded(size) && point.rounded(size) > END_OF_HEIGHT * firstHeight)) {
                return false;
            }
            double[] pulls = Vectors.of(slacks.length, k -> centring * gap / slacks.length / slacks[k]);
            double[] stiffness = Vectors.divide(multipliers, slacks);
            double[] move = newton(pulls, stiffness);
            double[] products = problem.products(move);
            double[] slackMoves = Vectors.concat(
                    Vectors.of(rows, i -> move[size] - products[i]),
                    Vectors.of(rows, i -> move[size] + products[i]),
                    Vectors.of(bounded.length, k -> sides[k] * move[bounded[k]]));
            double[] multiplierMoves =
                    Vectors.of(slacks.length, k -> pulls[k] - stiffness[k] * slackMoves[k] - multipliers[k]);
            double primal = longest(slacks, slackMoves);
            double dual = longest(multipliers, multiplierMoves);
            if (!(primal > 0 && dual > 0)) {
                return false;
            }
            point.addScaled(primal, ExtendedVector.of(move));
            Vectors.addScaled(slacks, primal, slackMoves);
            Vectors.addScaled(multipliers, dual, multiplierMoves);
            centring = Math.max(LEAST_CENTRING, Math.min(MOST_CENTRING, Math.pow(1 - Math.min(primal, dual), 2)));
            current = problem.certify(
                    Vectors.of(size, j -> box.clip(j, point.rounded(j))),
                    Vectors.of(rows, i -> multipliers[i] - multipliers[rows + i]));
            return true;
        }

        /** The move in x and t that minimises t − Σ pull · Δs + ½ Σ stiffness · Δs². */
        private double[] newton(double[] pulls, double[] stiffness) {
            double[] weights = Vectors.of(rows, i -> stiffness[i] + stiffness[rows + i]);
            QuadraticModel model = problem.expand(
                    Vectors.of(rows, i -> pulls[i] - pulls[rows + i]),
                    weights,
                    Vectors.of(rows, i -> (stiffness[rows + i] - stiffness[i]) / weights[i]));
            ExtendedMatrix hessian = model.hessian().orElseThrow().matrix();
            model.gradient().add(size, DoubleDouble.of(1));
            for (int i = 0; i < rows; i++) {
                model.gradient().add(size, DoubleDouble.sum(-pulls[i], -pulls[rows + i]));
                hessian.add(size, size, DoubleDouble.of(4 * stiffness[i] * (stiffness[rows + i] / weights[i])));
            }
            for (int k = 0; k < bounded.length; k++) {
                model.gradient().add(bounded[k], DoubleDouble.of(-sides[k] * pulls[2 * rows + k]));
                hessian.add(bounded[k], bounded[k], DoubleDouble.of(stiffness[2 * rows + k]));
            }
            double[] room = Vectors.of(size + 1, j -> isFixed(j) ? 0 : Double.POSITIVE_INFINITY);
            return NewtonStep.of(model.with(model.hessian().orElseThrow()), new Box(Vectors.times(-1, room), room))
                    .move();
        }

        private static double longest(double[] positive, double[] moves) {
            double fastest = Vectors.max(Vectors.of(positive.length, k -> -moves[k] / positive[k]));
            return fastest <= CAUTION ? 1 : CAUTION / fastest;
        }
    }
}
