package io.dualgap.methods.smooth;

import io.dualgap.methods.Iterate;
import io.dualgap.methods.Method;
import io.dualgap.methods.linalg.Vectors;
import java.util.Optional;

/**
 * Limited-memory BFGS: x ← x − t H ∇f(x), where H updates the problem's preconditioner with the latest secants and t
 * meets the Wolfe conditions. It converges linearly on smooth, strongly convex functions (Liu and Nocedal, 1989), and
 * most steps cost one round.
 */
public final class Lbfgs implements Method<SmoothProblem> {
    /** A round costs far more than the driver's work on a secant, so the memory is long. */
    private static final int MEMORY = 40;

    /** The curvature changes most in the first steps, so the preconditioner is renewed at growing intervals. */
    private static final int FIRST_RENEWAL = 8;

    @Override
    public Run start(SmoothProblem problem) {
        SecantMemory memory = new SecantMemory(MEMORY);
        return new Run() {
            private Evaluation current = problem.evaluate(problem.start());
            private long steps;
            private long nextRenewal;

            @Override
            public Iterate current() {
                return current;
            }

            @Override
            public boolean step() {
                if (steps++ == nextRenewal) {
                    memory.precondition(problem.preconditionerAt(current.point()));
                    nextRenewal = Math.max(FIRST_RENEWAL, 3 * nextRenewal);
                }
                Optional<LineSearch.Step> step =
                        LineSearch.search(problem::evaluate, current, memory.direction(current.gradient()));
                if (step.isEmpty()) {
                    return memory.clear();
                }
                Evaluation next = step.get().evaluation();
                memory.add(
                        Vectors.minus(next.point(), current.point()),
                        Vectors.minus(next.gradient(), current.gradient()));
                current = next;
                return true;
            }
        };
    }
}
