package io.dualgap.methods.gradient;

import io.dualgap.methods.Iterate;
import io.dualgap.methods.Method;
import io.dualgap.methods.prox.EntropyTerm;
import io.dualgap.methods.smooth.ForwardingProblem;
import io.dualgap.methods.smooth.SmoothProblem;

/**
 * The restart construction: the {@link SimilarTriangles} method, knowing nothing of μ, starts afresh once A ≥ 2ω / μ,
 * with its geometry centred on the new start. Each run halves the squared distance to the minimum in √(16Lω / μ) steps
 * or so. The strong convexity may lie in the term h, where the method could not use it directly. See Gasnikov's thesis
 * on equilibria in transport networks (2016).
 */
public record Restarted(double accuracy) implements Method<SmoothProblem> {
    @Override
    public Run start(SmoothProblem problem) {
        SimilarTriangles method = new SimilarTriangles(accuracy, false);
        double mu = problem.term() instanceof EntropyTerm entropy
                ? entropy.weight()
                : problem.constants().convexity();
        double enough = 2 * problem.geometryAt(problem.start()).stretch() / mu;
        return new Run() {
            private Run run = method.start(problem);

            @Override
            public Iterate current() {
                return run.current();
            }

            @Override
            public boolean step() {
                if (current().details().getOrDefault(SimilarTriangles.WEIGHT, 0.0) >= enough) {
                    run = method.start(new ForwardingProblem(problem, current().point()));
                }
                return run.step();
            }
        };
    }
}
