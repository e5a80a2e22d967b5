package io.dualgap.methods.localupdate;

import io.dualgap.methods.Method;
import io.dualgap.methods.linalg.Vectors;
import io.dualgap.methods.split.Metric;
import io.dualgap.methods.split.Penalty;
import io.dualgap.methods.split.SplitProblem;
import io.dualgap.methods.split.SplitTuning;
import java.util.function.Supplier;

/**
 * Dual coordinate ascent in the manner of CoCoA+ (Ma, Smith, Jaggi, Jordan, Richtárik and Takáč, 2015). Each shard
 * improves its summands' duals, one summand at a time, against a bound on the penalty's conjugate under which the
 * shards' updates may simply be added. The driver adds them up to u, and sends back
 *
 * <pre>
 * w = argmin r(w) + u · w + ½ ‖w − c‖²_M
 * </pre>
 *
 * <p>The last term makes the penalty strongly convex, as the dual needs, even with an intercept or with L1 alone. Its
 * centre c follows w, so it vanishes at the optimum. The plain form has it only on columns with no L2 term. Convergence
 * is linear for a smooth and strongly convex sum, at one round a step. {@link DualRun} has the additions.
 */
public record DualAscent(SplitTuning tuning) implements Method<SplitProblem> {
    @Override
    public Run start(SplitProblem problem) {
        return DualRun.start(problem, tuning.withPlainPasses(1), new Rule());
    }

    private static final class Rule implements Consensus {
        @Override
        public boolean merges() {
            return false;
        }

        /** The shards' metrics add up to M and the L2 weights, which is what makes adding their updates safe. */
        @Override
        public Metrics metrics(Metric curvature, double rho, Penalty penalty, boolean plain) {
            double[] diagonal = curvature.diagonal();
            double[] relativeL2 = Vectors.of(diagonal.length, j -> diagonal[j] > 0 ? penalty.l2()[j] / diagonal[j] : 0);
            if (!plain) {
                return new Metrics(curvature.scaled(rho), rho, relativeL2);
            }
            double[] proximal = Vectors.map(penalty.l2(), l2 -> l2 > 0 ? 0 : rho);
            return new Metrics(
                    Metric.diagonal(Vectors.multiply(proximal, diagonal)), 0, Vectors.plus(relativeL2, 1, proximal));
        }

        @Override
        public double[] localStart(double[] point, double[] centre) {
            return point;
        }

        @Override
        public double[] nextCentre(double[] point, Supplier<double[]> response) {
            return response.get();
        }
    }
}
