package io.dualgap.methods.audit;

import io.dualgap.methods.Certificate;
import io.dualgap.methods.Iterate;
import io.dualgap.methods.linalg.Vectors;
import io.dualgap.methods.prox.ProxTerm;
import io.dualgap.methods.prox.Simplex;
import java.util.Arrays;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * Completes a problem's certificates from a Newton step. It keeps its latest expansion, so a point that Newton's method
 * evaluated costs nothing more.
 */
public abstract class Audit {
    protected final ProxTerm term;
    private final boolean dual;
    private ModelSums.Form form;
    private @Nullable Expansion latest;
    private @Nullable Iterate confirmed;
    private Optional<String> obstacle = Optional.empty();

    /**
     * A model, and what else its pass gave.
     *
     * @param known the certificate that any evaluation there gives
     */
    public record Pass(QuadraticModel model, Certificate known) {}

    /** A pass with its model's minimum, if the Hessian was formed. */
    public record Expansion(QuadraticModel model, Certificate known, Optional<NewtonStep> step) {}

    /**
     * Begins with no expansion.
     *
     * @param dual whether the gradient is the residual of constraints
     * @param form how to sum the Hessian at first
     */
    protected Audit(ProxTerm term, boolean dual, ModelSums.Form form) {
        this.form = form;
        this.term = term;
        this.dual = dual;
    }

    public final boolean formsHessian() {
        return form != ModelSums.Form.DIAGONAL;
    }

    /** How the next pass must sum the Hessian: in extended precision, once one has had too few digits. */
    protected final ModelSums.Form form() {
        return form;
    }

    /** One round. */
    protected abstract Pass pass(double[] point);

    /** Called by Newton's method, whose few steps can afford to hold tiny variables more closely. */
    protected void sharpen() {}

    /** The whole certificate, at the cost of further rounds only if it may then meet the tolerance. */
    public final Certificate confirm(Iterate iterate, double tolerance) {
        if (confirmed == null || !answers(confirmed, iterate)) {
            confirmed = iterate.withCertificate(audit(iterate, tolerance));
        }
        return confirmed.certificate();
    }

    protected abstract Certificate audit(Iterate iterate, double tolerance);

    /** Whether the latest confirmation serves for this iterate too. */
    protected boolean answers(Iterate last, Iterate iterate) {
        return last.point() == iterate.point();
    }

    /** The evidence, if a confirmation has shown that no finite point is optimal. */
    public Optional<String> unboundedness() {
        return Optional.empty();
    }

    /** Why the latest confirmation failed, if more steps are not the cure. */
    public final Optional<String> obstacle() {
        return obstacle;
    }

    protected final void note(Optional<String> newObstacle) {
        obstacle = newObstacle;
    }

    protected final Expansion expand(double[] point) {
        if (latest == null || !Arrays.equals(latest.model.point(), point)) {
            return expandAgain(point);
        }
        return latest;
    }

    protected final Expansion expandAgain(double[] point) {
        latest = solved(pass(point));
        return latest;
    }

    protected final Expansion solved(Pass pass) {
        QuadraticModel model = pass.model;
        boolean usable = model.hessian().isPresent()
                && Double.isFinite(model.value().objective())
                && Vectors.isFinite(model.diagonal())
                && Vectors.isFinite(model.gradient().pairs());
        Optional<NewtonStep> step = usable ? Optional.of(minimise(model)) : Optional.empty();
        if (step.filter(found -> found.quality() == NewtonStep.Quality.ROUGH).isPresent()) {
            form = ModelSums.Form.EXTENDED;
        }
        return new Expansion(model, pass.known, step);
    }

    final NewtonStep minimise(QuadraticModel model) {
        return term instanceof Simplex
                ? SimplexStep.minimise(model)
                : ActiveSet.minimise(model, Breakpoints.of(term, model.point().length), dual);
    }
}
