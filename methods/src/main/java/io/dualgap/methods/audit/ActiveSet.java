package io.dualgap.methods.audit;

import io.dualgap.methods.audit.NewtonStep.Quality;
import io.dualgap.methods.linalg.DoubleDouble;
import io.dualgap.methods.linalg.ExtendedMatrix;
import io.dualgap.methods.linalg.ExtendedVector;
import io.dualgap.methods.linalg.SemidefiniteFactor;
import io.dualgap.methods.linalg.SemidefiniteFactor.Dependence;
import io.dualgap.methods.linalg.SymmetricMatrix;
import io.dualgap.methods.linalg.Vectors;
import io.dualgap.methods.prox.Lasso;
import java.util.Arrays;
import java.util.List;

/**
 * Minimises g · d + ½ dᵀHd and a separable term at x + d, in extended precision (after Lawson and Hanson, 1974). The
 * free variables move to their joint minimum, one that meets a breakpoint on the way is held there, and held ones that
 * would gain by leaving are freed. Where the minimum is not unique, the shortest move is taken.
 */
final class ActiveSet {
    /** A slope along a flat direction is rounding below this share of its terms. */
    private static final double FLAT_SLOPE = 1e-12;

    /** So is a held variable's pull, below this share of the terms of the whole slope there. */
    private static final double IDLE_PULL = 1e-15;

    /** Near the optimum the breakpoints are already right. After this many changes, a guess in doubles is faster. */
    private static final int COLD_CHANGES = 4;

    private static final int GUESSING_SWEEPS = 100;

    private final QuadraticModel model;
    private final ExtendedMatrix hessian;
    private final SemidefiniteFactor.Accuracy accuracy;
    private final Breakpoints breakpoints;
    private final boolean sharesMisfit;
    private final double[] x;
    private final boolean[] held;

    /** The sign of each free variable, which fixes the slope of its L1 term. */
    private final double[] side;

    private ExtendedVector move;
    private List<Dependence> flat = List.of();
    private Quality quality = Quality.EXACT;

    private ActiveSet(QuadraticModel model, Breakpoints breakpoints, boolean sharesMisfit) {
        this.sharesMisfit = sharesMisfit;
        this.model = model;
        this.hessian = model.hessian().orElseThrow().matrix();
        this.accuracy = model.hessian().orElseThrow().accuracy();
        this.breakpoints = breakpoints;
        this.x = model.point();
        this.held = new boolean[x.length];
        this.side = new double[x.length];
        this.move = ExtendedVector.zeros(x.length);
    }

    /**
     * @param sharesMisfit whether the slope that no move can cancel is spread over the variables, as the misfit of a
     *     dual's redundant constraints should be, and not left on the dependent ones
     */
    static NewtonStep minimise(QuadraticModel model, Breakpoints breakpoints, boolean sharesMisfit) {
        ActiveSet set = new ActiveSet(model, breakpoints, sharesMisfit);
        set.startAt(set.x);
        if (!set.settles(COLD_CHANGES)) {
            set.startAt(set.guess());
            if (!set.settles(50 + 5 * set.x.length)) {
                set.quality = Quality.UNFINISHED;
            }
        }
        return set.step();
    }

    private void startAt(double[] target) {
        for (int j = 0; j < x.length; j++) {
            move.set(j, DoubleDouble.sum(target[j], -x[j]));
            side[j] = Math.signum(target[j]);
            held[j] = (breakpoints.l1()[j] > 0 && target[j] == 0)
                    || target[j] <= breakpoints.box().lower()[j]
                    || target[j] >= breakpoints.box().upper()[j];
        }
    }

    private double[] guess() {

        SymmetricMatrix matrix = hessian.rounded().plusDiagonal(1e-10, Vectors.positive(hessian.diagonal()));
        double[] slope = model.gradient().rounded();
        double[] target = x.clone();
        if (Vectors.sum(breakpoints.l1()) > 0 && breakpoints.box().isEverything()) {
            target = Lasso.solve(matrix, Vectors.minus(slope, matrix.times(x)), breakpoints.l1(), x);
        } else {
            for (int step = 0; step < GUESSING_SWEEPS * x.length; step++) {
                int j = step % x.length;
                double next = breakpoints.best(j, target[j], slope[j], matrix.get(j, j));
                for (int i = 0; next != target[j] && i < x.length; i++) {
                    slope[i] += (next - target[j]) * matrix.get(i, j);
                }
                target[j] = next;
            }
        }
        return Vectors.isFinite(target) ? target : x;
    }

    private boolean settles(int changes) {
        for (int change = 0; change < changes; change++) {
            if (minimiseFree() && !freeAny()) {
                return true;
            }
        }
        return false;
    }

    /** The smooth part's slope after the move. */
    private ExtendedVector slope() {
        ExtendedVector slope = hessian.times(move);
        slope.addScaled(1, model.gradient());
        return slope;
    }

    /** Says whether the free variables got to their minimum without meeting a breakpoint. */
    private boolean minimiseFree() {
        int[] free = Vectors.where(x.length, j -> !held[j]);
        ExtendedVector downhill = ExtendedVector.zeros(x.length);
        downhill.addScaled(-1, slope());
        downhill.addScaled(-1, ExtendedVector.of(Vectors.multiply(breakpoints.l1(), side)));
        downhill = downhill.select(free);
        SemidefiniteFactor factor = new SemidefiniteFactor(hessian.select(free), accuracy);
        NullSpace nulls = new NullSpace(factor.dependences(), Vectors.select(model.diagonal(), free));
        double[] ray = ray(factor, downhill, free);
        if (sharesMisfit) {
            downhill.addScaled(-1, ExtendedVector.of(nulls.partOfGradient(downhill.rounded())));
        }
        ExtendedVector direction = factor.solve(downhill);
        direction.addScaled(-1, ExtendedVector.of(nulls.partOfMove(direction.rounded())));
        boolean unbounded = Vectors.norm(ray) > 0;
        boolean rough = accuracy == SemidefiniteFactor.Accuracy.PLAIN_GRAM
                && (factor.needsExtendedSums()
                        || factor.dependences().stream().anyMatch(each -> model.diagonal()[free[each.column()]] > 0));
        quality = rough
                ? Quality.ROUGH
                : !factor.rankIsClear() ? Quality.UNCLEAR_RANK : unbounded ? Quality.UNBOUNDED : Quality.EXACT;
        flat = factor.dependences().stream()
                .map(each -> new Dependence(
                        free[each.column()], Vectors.scatter(each.nullVector(), free, new double[x.length])))
                .toList();
        return advance(free, direction, 1)
                && (!unbounded || advance(free, ExtendedVector.of(ray), Double.POSITIVE_INFINITY));
    }

    /** A flat direction along which the objective falls by more than rounding, or zeros. */
    private double[] ray(SemidefiniteFactor factor, ExtendedVector downhill, int[] free) {
        double[] terms = Vectors.select(Vectors.plus(model.gradientTerms(), 1, breakpoints.l1()), free);
        ExtendedVector along = factor.eliminate(downhill);
        for (Dependence each : factor.dependences()) {
            double fall = along.rounded(each.column());
            if (Math.abs(fall) > FLAT_SLOPE * Vectors.norm(Vectors.multiply(each.nullVector(), terms), 1)) {
                return Vectors.times(Math.signum(fall), each.nullVector());
            }
        }
        return new double[free.length];
    }

    /** Moves along a direction up to a finite length, or to the first breakpoint. Says whether there was none. */
    private boolean advance(int[] free, ExtendedVector direction, double length) {
        double[] reaches = Vectors.of(free.length, i -> {
            double speed = direction.rounded(i);
            double breakpoint = breakpointAhead(free[i], speed);
            if (speed == 0 || Double.isInfinite(breakpoint)) {
                return Double.POSITIVE_INFINITY;
            }
            DoubleDouble left = DoubleDouble.sum(breakpoint, -x[free[i]]).minus(move.get(free[i]));
            return Math.max(0, left.high() / speed);
        });
        double reach = Arrays.stream(reaches).reduce(length, Math::min);
        for (int i = 0; i < free.length && Double.isFinite(reach); i++) {
            int j = free[i];
            held[j] = reaches[i] == reach && reach < length;
            DoubleDouble reached = move.get(j).plus(direction.get(i).times(reach));
            move.set(j, held[j] ? DoubleDouble.sum(breakpointAhead(j, direction.rounded(i)), -x[j]) : reached);
        }
        return !(reach < length);
    }

    private double breakpointAhead(int j, double speed) {
        return breakpoints.l1()[j] > 0 && speed * side[j] < 0
                ? breakpoints.box().clip(j, 0)
                : speed > 0 ? breakpoints.box().upper()[j] : breakpoints.box().lower()[j];
    }

    private boolean freeAny() {
        ExtendedVector slope = slope();
        boolean freed = false;
        for (int j = 0; j < x.length; j++) {
            if (!held[j]) {
                continue;
            }
            double target = move.get(j).plus(x[j]).high();
            // Off zero, as at a bound, the L1 term has a slope. At zero it resists either way.
            double own = target != 0 ? Math.signum(target) : -Math.signum(slope.rounded(j));
            double whole = slope.get(j).plus(own * breakpoints.l1()[j]).high();
            double sign = target != 0 ? Math.signum(whole) : -own;
            if (sign * whole > IDLE_PULL * breakpoints.l1()[j] + IDLE_PULL * IDLE_PULL * model.gradientTerms()[j]
                    && breakpoints.box().unblocked(j, target, sign) != 0) {
                held[j] = false;
                side[j] = own;
                freed = true;
            }
        }
        return freed;
    }

    private NewtonStep step() {
        DoubleDouble curvature = move.dot(hessian.times(move));
        DoubleDouble change = move.dot(model.gradient()).plus(curvature.times(0.5));
        for (int j = 0; j < x.length; j++) {
            DoubleDouble target = move.get(j).plus(x[j]);
            change = change.plus(target.times(Math.signum(target.high()))
                    .plus(-Math.abs(x[j]))
                    .times(breakpoints.l1()[j]));
        }
        return new NewtonStep(
                move.rounded(), Math.max(0, -change.high()), Math.max(0, curvature.high()), flat, quality);
    }
}
