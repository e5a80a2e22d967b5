package io.dualgap.methods.localupdate;

import io.dualgap.methods.Method;
import io.dualgap.methods.linalg.Vectors;
import io.dualgap.methods.split.Metric;
import io.dualgap.methods.split.Penalty;
import io.dualgap.methods.split.SplitProblem;
import io.dualgap.methods.split.SplitTuning;
import java.util.function.Supplier;

/**
 * Consensus ADMM (Boyd, Parikh, Chu, Peleato and Eckstein, 2011). Shard k has its part f, a multiplier λ and a metric
 * M:
 *
 * <pre>
 * x ← argmin f(x) + λ · x + ½ ‖x − z‖²_M
 * z ← argmin r(z) + Σₖ (½ ‖x − z‖²_M − λ · z),   λ ← λ + M (x − z)
 * </pre>
 *
 * <p>It is run in terms of the dual u = ∇f(x) that the first line leaves: z⁺ minimises r(z⁺) + Σ u · z⁺ + ½ ‖z⁺ − z‖²
 * in the summed metric, and the next local problem is f(x) − u · x + ½ ‖x − 2z⁺ + z‖²_M. It converges for any convex
 * sum, and linearly for a smooth and strongly convex one, at one round a step. In the plain form M is ρI;
 * {@link DualRun} has the additions.
 */
public record Admm(SplitTuning tuning) implements Method<SplitProblem> {
    /** The plain form's local problems should be solved exactly. */
    private static final int PLAIN_PASSES = 50;

    @Override
    public Run start(SplitProblem problem) {
        return DualRun.start(problem, tuning.withPlainPasses(PLAIN_PASSES), new Rule());
    }

    private static final class Rule implements Consensus {
        @Override
        public boolean merges() {
            return true;
        }

        @Override
        public Metrics metrics(Metric curvature, double rho, Penalty penalty, boolean plain) {
            return new Metrics(curvature.scaled(rho), rho, new double[penalty.columns()]);
        }

        @Override
        public double[] localStart(double[] point, double[] centre) {
            return Vectors.plus(point, 1, Vectors.minus(point, centre));
        }

        @Override
        public double[] nextCentre(double[] point, Supplier<double[]> response) {
            return point;
        }
    }
}
