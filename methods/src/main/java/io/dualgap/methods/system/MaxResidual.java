package io.dualgap.methods.system;

import io.dualgap.methods.AbstractProblem;
import io.dualgap.methods.Certificate;
import io.dualgap.methods.Iterate;
import io.dualgap.methods.Meter;
import io.dualgap.methods.Method;
import io.dualgap.methods.audit.KrylovStep;
import io.dualgap.methods.audit.ModelSums;
import io.dualgap.methods.audit.NewtonStep;
import io.dualgap.methods.audit.QuadraticModel;
import io.dualgap.methods.audit.Spread;
import io.dualgap.methods.linalg.SymmetricMatrix;
import io.dualgap.methods.linalg.Vectors;
import io.dualgap.methods.prox.Box;
import io.dualgap.methods.prox.ProxTerm;
import io.dualgap.methods.prox.Simplex;
import io.dualgap.methods.shard.Shards;
import io.dualgap.methods.sparse.ResidualMirror;
import io.dualgap.methods.sparse.SparseSteps;
import java.io.Serializable;
import java.util.Arrays;
import java.util.Optional;
import java.util.OptionalLong;

/**
 * The least ‖Ax − b‖∞ over a simple set. Any y with ‖y‖₁ ≤ 1 bounds it by the least y · (Ax − b) over the set, and so
 * does 0. Where the set has no end, y must have Aᵀy = 0. Until then, how far it does is the certificate's residual; a
 * confirmation projects y so that it does exactly.
 */
public final class MaxResidual extends AbstractProblem implements PosedSystem {
    /** The optimum may be zero, so gaps are measured against at least this share of the spread of b. */
    private static final double GAP_FLOOR = 1e-4;

    /** The rounding of terms that cancel is excused up to this share of that spread. */
    private static final double EXCUSED_SHARE = 1e-3;

    private static final double ULP = Math.ulp(1.0);

    private final Shards<Slab> slabs;
    private final SystemSpec spec;
    private final ProxTerm set;
    private final double[] scales;
    private final double[] reach;
    private final double spread;
    private final KrylovStep.Solver krylov;
    private Optional<String> obstacle = Optional.empty();

    private record Priced(double[] point, Certificate certificate, double[] multipliers, double[] residual)
            implements Iterate {}

    private record ByRow(double[] slopes, double[] weights, double[] tilts) implements Serializable {}

    MaxResidual(Shards<Slab> slabs, SystemSpec spec, double[] start, Meter meter) {
        super(start, meter);
        this.slabs = slabs;
        this.spec = spec;
        this.set = spec.set();
        this.krylov = new KrylovStep.Solver(meter);
        meter.chargePasses(2);
        this.scales = Vectors.positive(Slab.squares(slabs, start.length));
        this.reach = Slab.reach(slabs, start.length);
        this.spread = Spread.ofSmallestPart(spec.rhs());
    }

    ProxTerm set() {
        return set;
    }

    Box bounds() {
        return spec.bounds();
    }

    double[] scales() {
        return scales;
    }

    /** For each variable, a change that is felt beside b. */
    double[] strides() {
        double size = Vectors.norm(spec.rhs(), Double.POSITIVE_INFINITY);
        return Vectors.of(reach.length, j -> size > 0 && reach[j] > 0 ? size / reach[j] : 1);
    }

    /** One round: Ax − b, right to its last digit. */
    double[] residual(double[] x) {
        return products(x, 1);
    }

    /** One round: Ax, likewise. */
    double[] products(double[] x) {
        return products(x, 0);
    }

    private double[] products(double[] x, double shareOfRhs) {
        meter.chargeRound(1);
        return slabs.join(
                x,
                (slab, sent) -> Vectors.of(
                        slab.size(),
                        k -> slab.vectors()
                                .extendedDot(k, sent, 0, 1)
                                .plus(-shareOfRhs * slab.data()[0][k])
                                .high()));
    }

    /** One round: Aᵀy. */
    double[] slope(double[] y) {
        meter.chargeRound(1);
        return Slab.combination(slabs, start.length, y);
    }

    /** One round: the model about 0 with gradient Aᵀ slopes, and Hessian Σ weight (a, tilt)² in one more variable. */
    QuadraticModel expand(double[] slopes, double[] weights, double[] tilts) {
        meter.chargeRound(1);
        int size = start.length + 1;
        ModelSums.Layout layout = new ModelSums.Layout(
                size,
                start.length <= SymmetricMatrix.MAX_FORMED ? ModelSums.Form.EXTENDED : ModelSums.Form.DIAGONAL,
                false);
        ModelSums.Totals totals = slabs.sum(new ByRow(slopes, weights, tilts), (slab, sent) -> {
            ModelSums sums = new ModelSums(layout);
            double[] origin = new double[size];
            for (int k = 0, i = slab.first(); k < slab.size(); k++, i++) {
                if (sent.weights[i] > 0) {
                    sums.clear().put(slab.vectors(), k, 1, 0, 1).addSlope(sent.slopes[i]);
                    sums.put(size - 1, sent.tilts[i]);
                    sums.addCurvature(sent.weights[i], origin);
                }
            }
            return sums.totals();
        });
        return totals.about(new double[size]);
    }

    Iterate certify(double[] x, double[] multipliers) {
        double[] y = normalised(multipliers);
        return certify(x, residual(x), y, slope(y), 0);
    }

    private static double[] normalised(double[] y) {
        double length = Vectors.norm(y, 1);
        return length > 0 ? Vectors.of(y.length, i -> y[i] / length) : y;
    }

    /** @param doubt the share of the objective by which rounding may have raised the bound */
    private Priced certify(double[] x, double[] residual, double[] y, double[] slope, double doubt) {
        double value = Vectors.norm(residual, Double.POSITIVE_INFINITY);
        double[] vertex = (spec.simplex() ? new Simplex(1) : spec.bounds()).vertex(slope);
        double[] move = Vectors.of(x.length, j -> Double.isFinite(vertex[j]) ? vertex[j] - x[j] : 0);
        double[] loose = Vectors.of(x.length, j -> Double.isFinite(vertex[j]) ? 0 : slope[j] / Math.sqrt(scales[j]));
        double ofLabels = ULP * Vectors.norm(Vectors.multiply(y, spec.rhs()), 1);
        double ofTerms = ULP * Vectors.norm(Vectors.multiply(reach, x), 1);
        double excused = Math.max(ofLabels, Math.min(ofTerms, EXCUSED_SHARE * spread));
        Certificate byPrices = ofGap(
                value,
                Vectors.dot(y, residual) + Vectors.dot(slope, move) - doubt * value,
                excused,
                Vectors.norm(loose) * Math.sqrt(y.length));
        Certificate byZero = ofGap(value, 0, excused, 0);
        return new Priced(x, byPrices.error() < byZero.error() ? byPrices : byZero, y, residual);
    }

    private Certificate ofGap(double value, double bound, double excused, double residual) {
        double avoidable = Math.abs(value - bound) - excused;
        return new Certificate(
                Certificate.Kind.DUALITY_GAP,
                value,
                bound,
                avoidable <= 0 ? 0 : avoidable / Math.max(value, GAP_FLOOR * spread),
                residual);
    }

    /**
     * Moves y to y + |y| · Au, with the least u that leaves Aᵀy zero but for the signs that nearby bounds allow. That
     * is the minimum of a quadratic over a cone.
     */
    @Override
    public Iterate confirm(Iterate iterate, double tolerance) {
        Priced priced = (Priced) iterate;
        if (priced.certificate.relativeResidual() == 0 && (priced.certificate.error() <= tolerance || spec.simplex())) {
            return priced;
        }
        double[] y = priced.multipliers;
        double[] weights = Vectors.of(y.length, i -> Math.abs(y[i]));
        QuadraticModel model = expand(y, weights, new double[y.length]);
        Box cone = cone(priced, model.gradient().rounded(), tolerance);
        NewtonStep step = model.hessian().isPresent()
                ? NewtonStep.of(model, cone)
                : krylov.minimise(
                        model, cone, u -> Arrays.copyOf(slope(Vectors.multiply(weights, products(u))), u.length));
        if (step.quality() != NewtonStep.Quality.EXACT) {
            obstacle = Optional.of(
                    "double precision cannot tell whether some columns depend on the others; centre or rescale them");
            return certify(priced.point, priced.residual, new double[y.length], new double[start.length], 0);
        }
        double[] u = Arrays.copyOf(step.move(), start.length);
        double[] moved = Vectors.plus(y, 1, Vectors.multiply(weights, products(u)));
        double[] projected = normalised(moved);
        double[] slope = slope(projected);
        // What is left on a variable that the projection cleared is rounding.
        Arrays.setAll(slope, j -> u[j] == 0 && (slope[j] > 0 ? cone.lower()[j] : cone.upper()[j]) == 0 ? slope[j] : 0);
        double doubt = ULP * (1 + Vectors.norm(Vectors.multiply(reach, u), 1)) / Vectors.norm(moved, 1);
        obstacle = Optional.of("double precision cannot hold a point that is close enough to the optimum;"
                + " centre or rescale the columns");
        return certify(priced.point, priced.residual, projected, slope, doubt);
    }

    /** A variable may keep a slope toward a bound if that costs the gap little. The extra variable stays at 0. */
    private Box cone(Priced at, double[] slope, double tolerance) {
        double[] lower = new double[slope.length];
        double[] upper = new double[slope.length];
        double little = tolerance * at.certificate.objective();
        for (int j = 0; j < start.length; j++) {
            double size = Math.abs(slope[j]);
            lower[j] = size * (at.point[j] - bounds().lower()[j]) <= little ? 0 : Double.NEGATIVE_INFINITY;
            upper[j] = size * (bounds().upper()[j] - at.point[j]) <= little ? 0 : Double.POSITIVE_INFINITY;
        }
        return new Box(lower, upper);
    }

    @Override
    public Optional<String> obstacle() {
        return obstacle;
    }

    /** Runs {@link ResidualMirror}, which with a seed is randomised. The shards must be in this process. */
    public Method.Run mirror(OptionalLong seed) {
        ResidualMirror walk = new ResidualMirror(Slab.whole(slabs), spec.rhs(), spec.bounds(), start, seed);
        return SparseSteps.inBatches(walk, start.length + spec.rows(), x -> certify(x, walk.multipliers()));
    }

    @Override
    public Answer answer(Iterate iterate) {
        return new Answer(iterate.point(), ((Priced) iterate).multipliers);
    }
}
