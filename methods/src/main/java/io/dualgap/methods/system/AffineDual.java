package io.dualgap.methods.system;

import io.dualgap.methods.AbstractProblem;
import io.dualgap.methods.Certificate;
import io.dualgap.methods.Iterate;
import io.dualgap.methods.Meter;
import io.dualgap.methods.Method;
import io.dualgap.methods.audit.Audit;
import io.dualgap.methods.audit.Audited;
import io.dualgap.methods.dual.DualProblem;
import io.dualgap.methods.dual.PrimalAverage;
import io.dualgap.methods.linalg.Largest;
import io.dualgap.methods.linalg.Ray;
import io.dualgap.methods.linalg.SparseRows;
import io.dualgap.methods.linalg.Vectors;
import io.dualgap.methods.prox.Box;
import io.dualgap.methods.prox.L1Term;
import io.dualgap.methods.prox.ProxTerm;
import io.dualgap.methods.random.AcceleratedCoordinates;
import io.dualgap.methods.random.DualCoordinateProblem;
import io.dualgap.methods.random.Quadratic;
import io.dualgap.methods.shard.Shards;
import io.dualgap.methods.smooth.Evaluation;
import java.util.Arrays;
import java.util.Locale;
import java.util.Optional;
import java.util.stream.Collectors;

/**
 * The dual of a separable cost over a box, subject to Kx = b on some rows and Kx ≤ b on the rest, where prices must not
 * be positive. The simplex is one more row, of ones. With t = Kᵀy − c, the response is g + t for the norm and g eᵗ for
 * the entropy, clipped to the box. The multipliers that users see are −y.
 */
final class AffineDual extends AbstractProblem implements PosedSystem, Audited, DualProblem, DualCoordinateProblem {

    /** A problem is called infeasible if any solution would have to be this many times longer than its data suggest. */
    private static final double IMPLAUSIBLE = 1e7;

    private final Shards<Slab> slabs;
    private final SystemSpec spec;
    private final ColumnKernel columns;
    private final double[] rhs;
    private final ProxTerm term;
    private final double[] scales;

    /** What each row's violation is measured against. */
    private final double[] sizes;

    private final double gapFloor;
    private final double usualLength;
    private final Audit audit;

    AffineDual(Shards<Slab> slabs, SystemSpec spec, double[] start, Meter meter) {
        super(start, meter);
        this.slabs = slabs;
        this.spec = spec;
        this.columns = ColumnKernel.of(spec);
        this.rhs = spec.constraints();
        this.term = spec.inequalities() == 0
                ? L1Term.NONE
                : new Box(
                        Vectors.filled(rhs.length, Double.NEGATIVE_INFINITY),
                        Vectors.of(rhs.length, i -> spec.isInequality(i) ? 0 : Double.POSITIVE_INFINITY));
        meter.chargePasses(2);
        ColumnKernel.Survey survey = slabs.sum(new double[rhs.length], columns::survey);
        double[] norms = Vectors.power(survey.squares(), 0.5);
        // Under the entropy the curvature grows with the load, which will end at the right-hand side.
        this.scales = Vectors.of(rhs.length, i -> {
            double scale = survey.diagonal()[i]
                    + (columns.entropy() ? Math.abs(rhs[i]) * norms[i] / Math.sqrt(spec.variables()) : 0);
            return scale > 0 && Double.isFinite(scale) ? scale : 1;
        });
        this.sizes = sizes(spec, rhs, survey.loads(), norms);
        this.gapFloor =
                1e-8 * (columns.entropy() ? Vectors.sum(spec.prior()) : Vectors.dot(spec.prior(), spec.prior()));
        this.usualLength = Vectors.norm(spec.bounds().prox(spec.prior(), 1))
                + Vectors.norm(Vectors.of(rhs.length, i -> norms[i] > 0 ? rhs[i] / norms[i] : 0));
        this.audit = new DualAudit(this, slabs, spec, survey.lengths());
    }

    /**
     * The equations share ‖b‖, or if that is 0 the size of their terms. The other rows stand alone, so that a generous
     * bound cannot hide a broken equation.
     */
    private static double[] sizes(SystemSpec spec, double[] rhs, double[] loads, double[] norms) {
        int equations = spec.rows() - spec.inequalities();
        double[] moves =
                Vectors.of(spec.rows(), i -> norms[i] > 0 ? spec.violation(i, loads[i] - rhs[i]) / norms[i] : 0);
        double length =
                spec.simplex() ? 1 : Vectors.norm(spec.prior()) + Vectors.norm(spec.cost()) + Vectors.norm(moves);
        double entry = length / Math.sqrt(spec.variables());
        double given = Vectors.norm(Arrays.copyOf(rhs, equations));
        double shared = given > 0 ? given : entry * Vectors.norm(Arrays.copyOf(norms, equations));
        return Vectors.of(
                rhs.length,
                i -> i < equations
                        ? shared
                        : i == spec.rows()
                                ? 1
                                : rhs[i] != 0 ? Math.max(Math.abs(rhs[i]), given) : Math.max(entry * norms[i], given));
    }

    @Override
    public Optional<Audit> audit() {
        return Optional.of(audit);
    }

    @Override
    public ProxTerm term() {
        return term;
    }

    @Override
    public double[] scales() {
        return scales;
    }

    @Override
    public Evaluation evaluate(double[] y) {
        meter.chargeRound(1);
        return evaluation(y, slabs.sum(y, columns::loads));
    }

    private Evaluation evaluation(double[] y, ColumnKernel.Loads loads) {
        return evaluationOf(y, new Response(loads.cost(), Vectors.minus(loads.rows(), rhs)));
    }

    @Override
    public Certificate certify(Response primal, double dualValue) {
        double[] misfits = Vectors.of(rhs.length, i -> {
            double violation = spec.violation(i, primal.residual()[i]);
            return violation == 0 ? 0 : violation / sizes[i];
        });
        return Certificate.ofGap(primal.cost(), -dualValue, gapFloor, Vectors.norm(misfits));
    }

    @Override
    public boolean isDegenerate() {
        return true;
    }

    @Override
    public SecondOrder evaluateWithHessian(double[] y) {
        meter.chargeRound(1);
        ColumnKernel.Curved sums = slabs.sum(y, columns::hessian);
        return new SecondOrder(evaluation(y, sums.loads()), sums.hessian());
    }

    @Override
    public double[] hessianTimes(Evaluation at, double[] vector) {
        meter.chargeRound(1);
        return slabs.sum(new Ray(at.point(), vector), columns::hessianTimes);
    }

    /** Farkas's lemma: every x in the box has d · (b − Kx) ≥ margin − ‖pull‖ ‖x‖, which must not be positive. */
    @Override
    public Optional<String> refute(double[] drift, double tolerance) {
        double[] admissible = term.prox(drift, 1);
        double[] d = Vectors.times(1 / Vectors.norm(admissible), admissible);
        if (!Vectors.isFinite(d)) {
            return Optional.empty();
        }
        meter.chargeRound(1);
        ColumnKernel.Support support = slabs.sum(d, columns::support);
        double margin =
                Vectors.dot(d, rhs) - support.finite() - Math.sqrt(support.squaredPull()) * IMPLAUSIBLE * usualLength;
        double leastResidual = margin / Vectors.norm(Vectors.multiply(d, sizes));
        if (!(leastResidual > tolerance)) {
            return Optional.empty();
        }
        double[] weights = Vectors.map(d, Math::abs);
        String combination = Largest.above(1e-3 * Vectors.max(weights), weights)
                .limit(6)
                .map(i -> String.format(Locale.ROOT, "%+.3g × %s", d[i], describe(i)))
                .collect(Collectors.joining(" "));
        return Optional.of(String.format(
                Locale.ROOT,
                "infeasible, as the constraints conflict, above all %s; no x%s has a residual below %.2e",
                combination,
                support.squaredPull() > 0
                        ? String.format(Locale.ROOT, " shorter than %.0e", IMPLAUSIBLE * usualLength)
                        : "",
                leastResidual));
    }

    private String describe(int row) {
        int equations = spec.rows() - spec.inequalities();
        return row < equations
                ? "row " + (row + 1)
                : row < spec.rows() ? "inequality " + (row - equations + 1) : "the simplex's sum";
    }

    /** The free norm's dual is ‖Kᵀy‖² / 2 − (b − K(g − c)) · y. */
    @Override
    public Method.Run onDual(long seed) {
        SparseRows rows = Slab.whole(slabs).transposed(rhs.length);
        double[] centre = Vectors.minus(spec.prior(), spec.cost());
        return new AcceleratedCoordinates(
                new Quadratic(rows, centre.length, 1, 0, Vectors.of(rhs.length, i -> rhs[i] - rows.dot(i, centre))),
                start,
                this::evaluate,
                seed);
    }

    @Override
    public Answer answer(Iterate iterate) {
        PrimalAverage average = PrimalAverage.of(iterate);
        meter.chargePasses(average.weights().length);
        return new Answer(slabs.join(average, columns::variables), Vectors.times(-1, iterate.point()));
    }
}
