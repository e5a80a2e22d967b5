package io.dualgap.methods.curvature;

import io.dualgap.methods.Iterate;
import io.dualgap.methods.Method;
import io.dualgap.methods.linalg.Cholesky;
import io.dualgap.methods.linalg.Roots;
import io.dualgap.methods.linalg.Vectors;
import io.dualgap.methods.smooth.CurvedProblem;
import io.dualgap.methods.smooth.Evaluation;
import java.util.Optional;
import java.util.function.DoubleFunction;

/**
 * Each step minimises the quadratic model plus M ‖d‖³ / 6 (Nesterov and Polyak, 2006). That is d = −(∇²f + Mr / 2)⁻¹ ∇f
 * for the one r that equals ‖d‖. M is doubled until the model lies above f, and halved after each step. The error falls
 * as 9MR³ / (k + 4)² from any start, and quadratically near a strong minimum.
 */
public final class CubicNewton implements Method<CurvedProblem> {
    private static final int MAX_DOUBLINGS = 100;

    /** A looser r is the exact step for a slightly different M. */
    private static final double LOG_TOLERANCE = 0.01;

    @Override
    public Run start(CurvedProblem problem) {
        return new Run() {
            private CurvedProblem.SecondOrder at = problem.evaluateWithHessian(problem.start());
            private double cubic = 0.1 / problem.reach();

            @Override
            public Iterate current() {
                return at.evaluation();
            }

            @Override
            public boolean step() {
                Evaluation from = at.evaluation();
                for (int doubling = 0;
                        doubling < MAX_DOUBLINGS && Vectors.norm(from.gradient()) > 0;
                        doubling++, cubic *= 2) {
                    double[] move = move(at, cubic);
                    double model = Vectors.dot(
                                    move,
                                    Vectors.plus(
                                            from.gradient(), 0.5, at.hessian().times(move)))
                            + cubic * Math.pow(Vectors.norm(move), 3) / 6;
                    CurvedProblem.SecondOrder next = problem.evaluateWithHessian(Vectors.plus(from.point(), 1, move));
                    if (next.evaluation().isFinite()
                            && next.evaluation().value() - from.value() <= model + 1e-13 * Math.abs(from.value())) {
                        at = next;
                        cubic /= 2;
                        return true;
                    }
                }
                return false;
            }
        };
    }

    private static double[] move(CurvedProblem.SecondOrder at, double cubic) {
        double[] downhill = Vectors.times(-1, at.evaluation().gradient());
        double[] ones = Vectors.filled(downhill.length, 1);
        DoubleFunction<Optional<double[]>> moveAt =
                logLength -> Cholesky.of(at.hessian().plusDiagonal(cubic * Math.exp(logLength) / 2, ones))
                        .map(factor -> factor.solve(downhill));
        double longest = Math.log(2 * Vectors.norm(downhill) / cubic) / 2;
        double root = Roots.ofIncreasing(
                logLength -> {
                    double excess = moveAt.apply(logLength)
                            .map(move -> logLength - Math.log(Vectors.norm(move)))
                            .orElse(-1.0);
                    return Math.abs(excess) < LOG_TOLERANCE ? 0 : excess;
                },
                longest,
                1);
        return moveAt.apply(root)
                .or(() -> moveAt.apply(longest))
                .orElse(Vectors.times(Math.exp(longest) / Vectors.norm(downhill), downhill));
    }
}
