package io.dualgap.methods.audit;

import io.dualgap.methods.Iterate;
import io.dualgap.methods.Method;
import io.dualgap.methods.smooth.CurvedProblem;
import java.util.Optional;

/** A problem whose certificates an {@link Audit} completes, where it has one. */
public interface Audited extends CurvedProblem {
    Optional<Audit> audit();

    @Override
    default Iterate confirm(Iterate iterate, double tolerance) {
        return audit().map(audit -> iterate.withCertificate(audit.confirm(iterate, tolerance)))
                .orElse(iterate);
    }

    @Override
    default Optional<String> obstacle() {
        return audit().flatMap(Audit::obstacle);
    }

    @Override
    default Optional<String> unboundedness() {
        return audit().flatMap(Audit::unboundedness);
    }

    /** Where the audit forms the Hessian, its Newton steps are the method's. */
    @Override
    default Method.Run startNewton(double tolerance) {
        return audit().filter(Audit::formsHessian).isPresent()
                ? new ProximalNewton(tolerance).start(this)
                : CurvedProblem.super.startNewton(tolerance);
    }
}
