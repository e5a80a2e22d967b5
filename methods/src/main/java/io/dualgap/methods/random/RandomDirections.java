package io.dualgap.methods.random;

import io.dualgap.methods.Method;
import io.dualgap.methods.linalg.Differences;
import io.dualgap.methods.linalg.Vectors;
import io.dualgap.methods.shard.Seeds;
import io.dualgap.methods.smooth.Descent;
import io.dualgap.methods.smooth.SmoothProblem;
import java.util.SplittableRandom;

/**
 * Accelerated search along directions e drawn evenly from the sphere (Vorontsova, Gasnikov and Gorbunov, 2019, in the
 * Euclidean case). It is {@link AcceleratedCoordinates} with e in place of a coordinate, so the expected error after k
 * draws is 2n²LR² / k². A step is n draws and one certificate.
 *
 * @param fromValues whether the slope along e is a difference of two values, so that no gradient steers the search
 */
public record RandomDirections(boolean fromValues, long seed) implements Method<SmoothProblem> {
    @Override
    public Run start(SmoothProblem problem) {
        SplittableRandom random = Seeds.random(seed);
        int n = problem.start().length;
        double smoothness = problem.constants().smoothness();
        double squares = smoothness * n * n;
        return new Descent(problem) {
            private double[] v = current.point();
            private double weight;

            @Override
            public boolean step() {
                double[] x = current.point();
                for (int draw = 0; draw < n; draw++) {
                    double alpha = (1 + Math.sqrt(1 + 4 * squares * weight)) / (2 * squares);
                    weight += alpha;
                    double[] y = Vectors.blend(x, alpha / weight, v);
                    double[] direction = Vectors.of(n, j -> random.nextGaussian());
                    Vectors.scale(direction, 1 / Vectors.norm(direction));
                    double slope = slope(problem, y, direction);
                    x = Vectors.plus(y, -slope / smoothness, direction);
                    v = Vectors.plus(v, -alpha * n * slope, direction);
                }
                current = problem.evaluate(x);
                return true;
            }
        };
    }

    private double slope(SmoothProblem problem, double[] point, double[] direction) {
        return fromValues
                ? Differences.slope(problem::value, point, direction)
                : Vectors.dot(problem.evaluate(point).gradient(), direction);
    }
}
