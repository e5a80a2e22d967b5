package io.dualgap.methods.audit;

import io.dualgap.methods.Certificate;
import io.dualgap.methods.Certificate.Check;
import io.dualgap.methods.Iterate;
import io.dualgap.methods.Meter;
import io.dualgap.methods.audit.NewtonStep.Quality;
import io.dualgap.methods.linalg.Vectors;
import io.dualgap.methods.prox.ProxTerm;
import io.dualgap.methods.prox.Simplex;
import java.util.Optional;

/**
 * Audits a sum of losses of linear predictions. After a Newton step d, the rows' linearised slopes α + h (a · d) cancel
 * the term's slope exactly, so they are a dual point even with no penalty, provided that each is a slope that its loss
 * can have. The gap there is the model's decrease, and for a loss that is not quadratic at most ½ dᵀHd more, as the
 * chi-square distance bounds the Kullback-Leibler one. The step itself is how far each coefficient is from the optimum.
 *
 * <p>Where the Hessian is too large to form and the problem proves a gap of its own, each coefficient is judged with
 * the others held. Where it proves none, the step comes from {@link KrylovStep}.
 */
public abstract class PrimalAudit extends Audit {
    /** Rounding is excused while it moves predictions by less than a thousandth of the labels' spread. */
    private static final double EXCUSED_SHARE = 1e-6;

    /** It is also excused while it is this share of the misfit that the optimum leaves. */
    private static final double LOST_IN_MISFIT = 1e-10;

    /** What plain sums of an objective lose of it when nothing cancels. */
    private static final double SUMMING = 1e-12;

    private static final String TOO_FEW_DIGITS = "double precision cannot ";
    private static final String REMEDY = "; centre or rescale the columns, drop some, or add a ridge";

    protected final Meter meter;
    private final Units units;
    private final boolean quadratic;
    private final KrylovStep.Solver krylov;

    /** @param quadratic whether each row's loss is, at least piece by piece */
    protected PrimalAudit(ProxTerm term, Units units, boolean quadratic, ModelSums.Form form, Meter meter) {
        super(term, false, form);
        this.units = units;
        this.quadratic = quadratic;
        this.meter = meter;
        this.krylov = new KrylovStep.Solver(meter);
    }

    /** One round. */
    protected abstract double[] hessianTimes(double[] point, double[] vector);

    /** Whether the step gives a dual point, and its flat directions are flat in every row. It may take a round. */
    protected abstract boolean holdsInEveryRow(QuadraticModel model, NewtonStep step);

    /** Called where the objective is all but least and the point still moves. It may take a round. */
    protected void lookForRecession(QuadraticModel model, NewtonStep step) {}

    /** What the move and the decrease of the Newton step cannot exceed, if that is known without taking it. */
    protected Optional<NewtonStep> boundOnStep(QuadraticModel model) {
        return Optional.empty();
    }

    @Override
    protected final Certificate audit(Iterate iterate, double tolerance) {
        note(Optional.empty());
        Expansion at = expand(iterate.point());
        Certificate known =
                iterate.certificate().relativeGap() < at.known().relativeGap() ? iterate.certificate() : at.known();
        return formsHessian() ? byFormedStep(at, known, tolerance) : withoutHessian(at.model(), known, tolerance);
    }

    private Certificate byFormedStep(Expansion at, Certificate known, double tolerance) {
        if (at.step().isEmpty()) {
            return known.withCoefficientError(Check.NEWTON_STEP, Double.POSITIVE_INFINITY);
        }
        NewtonStep step = at.step().orElseThrow();
        if (step.quality() == Quality.ROUGH && byStep(at.model(), step).relativeGap() <= tolerance) {
            Expansion again = expandAgain(at.model().point());
            return judge(again.model(), again.step().orElseThrow(), known, tolerance);
        }
        return judge(at.model(), step, known, tolerance);
    }

    private Certificate withoutHessian(QuadraticModel model, Certificate known, double tolerance) {
        double[] x = model.point();
        if (term instanceof Simplex) {
            return known;
        }
        Breakpoints breakpoints = Breakpoints.of(term, x.length);
        Certificate own = rebased(model, known, 0);
        if (own.kind() == Certificate.Kind.DUALITY_GAP
                && known.kind() == Certificate.Kind.DUALITY_GAP
                && (own.relativeGap() <= tolerance || Vectors.sum(breakpoints.l1()) > 0)) {
            double[] alone = Vectors.of(
                    x.length, j -> breakpoints.best(j, x[j], model.gradient().rounded(j), model.diagonal()[j]) - x[j]);
            // A coefficient all of whose rows are in a flat stretch has no step, and the gap alone speaks for it.
            double[] move = Vectors.of(x.length, j -> model.diagonal()[j] > 0 ? alone[j] : 0);
            return own.withCoefficientError(Check.COORDINATE_STEP, units.error(x, move, model.diagonal()));
        }
        return boundOnStep(model)
                .map(bound -> byStep(model, bound)
                        .withCoefficientError(Check.NEWTON_STEP, units.error(x, bound.move(), model.diagonal())))
                .filter(bounded -> bounded.error() <= tolerance)
                .orElseGet(() -> judge(
                        model,
                        krylov.minimise(model, breakpoints.box(), vector -> hessianTimes(x, vector)),
                        known,
                        tolerance));
    }

    private Certificate judge(QuadraticModel model, NewtonStep step, Certificate known, double tolerance) {
        double error = units.error(model.point(), step.move(), model.diagonal());
        Certificate hoped = byStep(model, step).withCoefficientError(Check.NEWTON_STEP, error);

        boolean exact = step.quality() == Quality.EXACT;
        if (exact && hoped.error() <= tolerance && holdsInEveryRow(model, step)) {
            return hoped;
        }
        if (hoped.relativeGap() <= tolerance) {
            lookForRecession(model, step);
        }
        note(obstacle(model, step, hoped, tolerance));
        // A step that proves nothing does not vouch for the coefficients either.
        return rebased(model, known, gapOf(step))
                .withCoefficientError(
                        Check.NEWTON_STEP, exact && hoped.error() > tolerance ? error : Math.max(1, error));
    }

    private Optional<String> obstacle(QuadraticModel model, NewtonStep step, Certificate hoped, double tolerance) {
        if (step.quality() == Quality.UNCLEAR_RANK
                || (hoped.error() <= tolerance && !step.flat().isEmpty())) {
            return Optional.of(TOO_FEW_DIGITS + "tell whether some columns depend on the others" + REMEDY);
        }
        if (step.quality() == Quality.UNFINISHED) {
            return Optional.of("the problem is too ill-conditioned to bound without its Hessian" + REMEDY);
        }
        boolean atRounding = step.decrease() <= 4 * model.value().resolution() + units.costOfWriting(model);
        return atRounding
                ? Optional.of(TOO_FEW_DIGITS + "hold coefficients that are close enough to the optimum" + REMEDY)
                : Optional.empty();
    }

    private Certificate byStep(QuadraticModel model, NewtonStep step) {
        return ofGap(model, gapOf(step));
    }

    private double gapOf(NewtonStep step) {
        return step.decrease() + (quadratic ? 0 : step.curvature() / 2);
    }

    /** The problem's own certificate at the model's more exact objective, allowing for the rounding of its sums. */
    private Certificate rebased(QuadraticModel model, Certificate known, double leastGap) {
        QuadraticModel.Value value = model.value();
        double noise = Math.abs(known.objective() - value.objective()) - SUMMING * Math.abs(value.objective());
        Certificate direct = ofGap(model, Math.max(leastGap, noise));
        Certificate own = direct.relativeGap() > known.relativeGap()
                ? known.withGap(Math.min(direct.bound(), known.bound()), direct.relativeGap())
                : known;
        Certificate byZero = ofGap(model, value.objective());
        return value.least() == 0 && byZero.relativeGap() < own.relativeGap()
                ? byZero
                : own.withObjective(value.objective());
    }

    /**
     * Doubles cannot hold the optimum, and reading the input rounded it by as much. That part of the gap is excused,
     * unless it comes from terms that cancel and spoils the predictions.
     */
    private Certificate ofGap(QuadraticModel model, double gap) {
        QuadraticModel.Value value = model.value();
        double writing = units.costOfWriting(model);

        double misfit = Math.min(value.objective() - value.least(), Math.abs(value.objective()));
        double excused = Math.min(
                value.resolution() + writing,
                Math.max(
                        value.inputResolution(),
                        Math.max(EXCUSED_SHARE * units.yardstick().typical(), LOST_IN_MISFIT * misfit)));
        return units.yardstick().ofGap(value.objective(), gap + writing, excused, value.least());
    }
}
