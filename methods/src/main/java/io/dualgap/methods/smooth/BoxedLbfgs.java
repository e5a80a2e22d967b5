package io.dualgap.methods.smooth;

import io.dualgap.methods.linalg.Vectors;
import io.dualgap.methods.prox.Box;
import java.util.Arrays;
import java.util.Optional;

/**
 * L-BFGS within a box, by two-metric projection (Bertsekas, 1982): coordinates that press on a bound stay out of the
 * step, and the rest follow their quasi-Newton direction, clipped to the box.
 */
final class BoxedLbfgs extends Descent {
    private static final int MAX_TRIALS = 40;

    private final SmoothProblem problem;
    private final Box box;
    private final SecantMemory memory;

    /** The memory's preconditioner must be diagonal. */
    BoxedLbfgs(SmoothProblem problem, Box box, SecantMemory memory) {
        super(problem);
        this.problem = problem;
        this.box = box;
        this.memory = memory;
    }

    @Override
    public boolean step() {
        Evaluation from = current;
        double[] steepest = box.unblocked(from.point(), from.gradient());
        double[] free = memory.direction(steepest);
        double[] direction = Vectors.of(free.length, j -> steepest[j] == 0 && from.gradient()[j] != 0 ? 0 : free[j]);
        if (!moveTo(search(from, direction))) {
            return memory.clear();
        }
        double[] s = Vectors.minus(current.point(), from.point());
        memory.add(s, Vectors.of(s.length, j -> s[j] == 0 ? 0 : current.gradient()[j] - from.gradient()[j]));
        return true;
    }

    /** Backtracks along the clipped path, or goes further while the slope has hardly flattened. */
    private Optional<Evaluation> search(Evaluation from, double[] direction) {
        Optional<Evaluation> found = Optional.empty();
        double length = 1;
        for (int trial = 0; trial < MAX_TRIALS; trial++) {
            double[] point = box.prox(Vectors.plus(from.point(), length, direction), 1);
            double[] move = Vectors.minus(point, from.point());
            double promised = Vectors.dot(from.gradient(), move);
            boolean worthARound = promised < 0
                    && found.filter(last -> Arrays.equals(last.point(), point)).isEmpty();
            Optional<Evaluation> tried = worthARound ? Optional.of(problem.evaluate(point)) : Optional.empty();
            double slope = tried.map(at -> Vectors.dot(at.gradient(), move)).orElse(0.0);
            if (tried.filter(Evaluation::isFinite)
                    .filter(at -> LineSearch.decreases(at.value() - from.value(), from.value(), 1, promised, slope))
                    .isPresent()) {
                found = tried;
                if (length < 1 || length > 100 || slope >= 0.9 * promised) {
                    break;
                }
                length *= 4;
            } else if (found.isPresent()) {
                break;
            } else {
                length /= tried.map(Evaluation::isFinite).orElse(true) ? 4 : 20;
            }
        }
        return found;
    }
}
