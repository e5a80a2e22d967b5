package io.dualgap.methods.smooth;

import io.dualgap.methods.AbstractRun;
import java.util.Optional;

/** A run whose iterate is its latest evaluation. A method built on it is one function. */
public abstract class Descent extends AbstractRun<Evaluation> {

    protected Descent(SmoothProblem problem) {
        super(problem.evaluate(problem.start()));
    }

    public final Evaluation latest() {
        return current;
    }

    /** Moves there, if there is anywhere to go. */
    protected final boolean moveTo(Optional<Evaluation> next) {
        current = next.orElse(current);
        return next.isPresent();
    }
}
