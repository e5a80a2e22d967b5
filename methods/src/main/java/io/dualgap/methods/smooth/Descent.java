package io.dualgap.methods.smooth;

import io.dualgap.methods.Iterate;
import io.dualgap.methods.Method;
import java.util.Optional;

/** A run whose iterate is its latest evaluation. A method built on it is one function. */
public abstract class Descent implements Method.Run {
    protected Evaluation current;

    protected Descent(SmoothProblem problem) {
        this.current = problem.evaluate(problem.start());
    }

    @Override
    public Iterate current() {
        return current;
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
