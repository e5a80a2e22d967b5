package io.dualgap.methods.system;

import io.dualgap.methods.Certificate;
import io.dualgap.methods.Iterate;
import io.dualgap.methods.audit.Audit;
import io.dualgap.methods.audit.ModelSums;
import io.dualgap.methods.audit.NewtonStep;
import io.dualgap.methods.audit.QuadraticModel;
import io.dualgap.methods.audit.Spread;
import io.dualgap.methods.dual.DualProblem;
import io.dualgap.methods.dual.PrimalAverage;
import io.dualgap.methods.linalg.ExtendedVector;
import io.dualgap.methods.linalg.Ray;
import io.dualgap.methods.linalg.Vectors;
import io.dualgap.methods.shard.Shards;
import java.util.Optional;

/**
 * The audit of an {@link AffineDual}. It holds each constraint to its own size. A small residual can still be far from
 * a solution where rows are nearly parallel, so with few rows it also takes the Newton step d in the prices: that moves
 * the objective by d · (Kx − b) more, and each variable by its response to d.
 */
final class DualAudit extends Audit {
    /** A row whose right-hand side is next to nothing is measured against this share of its load at ordinary x. */
    private static final double SHARE_OF_ORDINARY = 1e-3;

    /** No size is less than this share of the terms that cancel in it. */
    private static final double SHARE_OF_TERMS = 1e-12;

    /** Under the entropy a variable falls by a factor of e in a step, and one that tends to 0 stops at this share. */
    private static final double LEAST_SHARE = 1e-7;

    private static final double GAP_FLOOR = 1e-8;

    private static final String TOO_FEW_DIGITS =
            "double precision cannot hold prices that are close enough to the optimum; rescale the rows";

    private final AffineDual dual;
    private final Shards<Slab> slabs;
    private final SystemSpec spec;
    private final ColumnKernel columns;
    private final double[] rhs;
    private final double[] lengths;

    /** The size of an ordinary variable in the smallest part of the problem. */
    private final double unit;

    private double leastScale;

    /** @param lengths each row's 1-norm */
    DualAudit(AffineDual dual, Shards<Slab> slabs, SystemSpec spec, double[] lengths) {
        super(dual.term(), true, spec.hessianForm());
        this.dual = dual;
        this.slabs = slabs;
        this.spec = spec;
        this.columns = ColumnKernel.of(spec);
        this.rhs = spec.constraints();
        this.lengths = lengths;

        double fromRows = Spread.ofSmallestPart(Vectors.of(rhs.length, i -> lengths[i] > 0 ? rhs[i] / lengths[i] : 0));
        this.unit = fromRows > 0 ? fromRows : Spread.ofSmallestPart(Vectors.concat(spec.prior(), spec.cost()));
        this.leastScale = unit;
    }

    @Override
    protected void sharpen() {
        leastScale = columns.entropy() ? LEAST_SHARE * unit : unit;
    }

    @Override
    protected Pass pass(double[] y) {
        return pass(y, PrimalAverage.at(y));
    }

    /** The gradient is the residual of the average. */
    private Pass pass(double[] y, PrimalAverage average) {
        dual.meter().chargeRound(average.weights().length);
        ColumnKernel kernel = columns;
        ModelSums.Layout layout = new ModelSums.Layout(y.length, form(), spec.clipsResponses());
        QuadraticModel sums = slabs.sum(average, (slab, sent) -> kernel.expand(slab, sent, layout))
                .about(y);
        ExtendedVector residual = sums.gradient();
        residual.addScaled(-1, ExtendedVector.of(rhs));
        double cost = sums.value().objective();
        double value = residual.dot(ExtendedVector.of(y)).plus(-cost).high();
        double[] terms = Vectors.of(y.length, i -> sums.gradientTerms()[i] + Math.abs(rhs[i]));
        double ofRounding = Vectors.sum(
                Vectors.of(y.length, i -> sums.diagonal()[i] > 0 ? terms[i] * terms[i] / sums.diagonal()[i] : 0));
        return new Pass(
                new QuadraticModel(
                        y,
                        new QuadraticModel.Value(
                                value,
                                Double.NEGATIVE_INFINITY,
                                ofRounding,
                                sums.value().terms() + ofRounding),
                        residual,
                        terms,
                        sums.diagonal(),
                        sums.hessian()),
                dual.certify(new DualProblem.Response(cost, residual.rounded()), value));
    }

    /** The same prices may stand for another average. */
    @Override
    protected boolean answers(Iterate last, Iterate iterate) {
        return super.answers(last, iterate) && last.certificate().equals(iterate.certificate());
    }

    @Override
    protected Certificate audit(Iterate iterate, double tolerance) {
        double[] y = iterate.point();
        PrimalAverage average = PrimalAverage.of(iterate);
        boolean averaged = average.points().length > 1 || average.points()[0] != y;
        Expansion at = averaged ? solved(pass(y, average)) : expand(y);
        if (at.step().filter(step -> step.quality() == NewtonStep.Quality.ROUGH).isPresent()
                && at.known().relativeResidual() <= tolerance) {
            at = averaged ? solved(pass(y, average)) : expandAgain(y);
        }
        QuadraticModel model = at.model();
        Certificate known =
                averaged ? iterate.certificate().withObjective(at.known().objective()) : at.known();
        double gap = Math.abs(known.objective() - known.bound())
                + at.step().map(NewtonStep::curvature).orElse(0.0);
        double ordinary = spec.variables() * (columns.entropy() ? unit : unit * unit);
        double avoidable = gap - 2 * model.value().inputResolution();
        double size = Math.max(Math.abs(known.objective()), GAP_FLOOR * ordinary);
        double share = avoidable <= 0 ? 0 : Math.min(1, avoidable / size);
        Certificate certificate = known.withGap(known.bound(), Math.max(known.relativeGap(), share))
                .withConstraintError(constraintError(model));
        if (at.step().isEmpty() || certificate.error() > tolerance) {
            note(at.step()
                    .filter(step -> step.decrease() <= 4 * model.value().resolution()
                            && step.quality() != NewtonStep.Quality.UNBOUNDED)
                    .map(step -> TOO_FEW_DIGITS));
            return certificate;
        }
        NewtonStep step = at.step().orElseThrow();
        boolean unclear = step.quality() == NewtonStep.Quality.UNCLEAR_RANK;
        note(
                unclear
                        ? Optional.of("double precision cannot tell whether some rows depend on the others")
                        : Optional.empty());
        return certificate.withCoefficientError(
                Certificate.Check.NEWTON_STEP, unclear ? 1 : variableError(y, step.move()));
    }

    private double constraintError(QuadraticModel model) {
        return Vectors.max(Vectors.of(rhs.length, i -> {
            double violation = Math.abs(spec.violation(i, model.gradient().rounded(i)));
            double least = Math.max(SHARE_OF_ORDINARY * unit * lengths[i], SHARE_OF_TERMS * model.gradientTerms()[i]);
            return violation == 0 ? 0 : violation / Math.max(Math.abs(rhs[i]), least);
        }));
    }

    private double variableError(double[] y, double[] move) {
        dual.meter().chargeRound(1);
        ColumnKernel kernel = columns;
        double least = leastScale;
        return slabs.max(new Ray(y, move), (slab, sent) -> kernel.greatestChange(slab, sent, least, SHARE_OF_TERMS));
    }
}
