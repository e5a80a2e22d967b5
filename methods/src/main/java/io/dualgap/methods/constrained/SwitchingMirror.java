package io.dualgap.methods.constrained;

import io.dualgap.methods.AbstractRun;
import io.dualgap.methods.Method;
import io.dualgap.methods.linalg.Vectors;
import io.dualgap.methods.prox.Geometry;
import io.dualgap.methods.shard.Seeds;
import io.dualgap.methods.smooth.Cut;
import io.dualgap.methods.smooth.SampledProblem;
import java.util.SplittableRandom;
import java.util.function.Function;
import java.util.stream.IntStream;

/**
 * Stochastic mirror descent with functional constraints (Gasnikov's thesis, theorem 4). Where no constraint exceeds ε
 * it steps along the objective's subgradient, and otherwise along the worst constraint's, by ε / M² times it. After 2M²
 * V(x*, x₀) / ε² + 1 steps, the mean of the first kind of point is within ε of feasible and, in expectation, of
 * optimal. The ratios of the two kinds of step are the multipliers.
 *
 * @param accuracy ε
 */
public record SwitchingMirror(double accuracy) implements Method<ConstrainedProblem> {
    /** A certificate costs an exact gradient, so it is taken once in this many steps. */
    static final int STEPS_IN_BATCH = 100;

    @Override
    public Run start(ConstrainedProblem problem) {
        return start(problem, x -> Cut.at(problem.evaluate(x), problem.term()), true);
    }

    /** Steps along sampled gradients. Those are no tangents, so the certificate keeps no planes. */
    public <P extends ConstrainedProblem & SampledProblem> Run startOnSamples(P problem, long seed) {
        SplittableRandom random = Seeds.random(seed);
        return start(problem, x -> new Cut(0, 0, problem.sample(x, 1, random)), false);
    }

    private Run start(ConstrainedProblem problem, Function<double[], Cut> objectivePlane, boolean tangent) {
        Geometry geometry = problem.geometryAt(problem.start());

        double[] constraintSteps = new double[problem.inequalities()];
        Cut none = Cut.none(problem.start().length);
        return new AbstractRun<>(problem.certify(problem.evaluate(problem.start()), constraintSteps, none)) {
            private double[] x = problem.start();
            private double[] mean = x;
            private double objectiveSteps;
            private Cut planes = none;

            @Override
            public boolean step() {
                IntStream.range(0, STEPS_IN_BATCH).forEach(k -> move());
                if (objectiveSteps > 0) {
                    current = problem.certify(
                            problem.evaluate(mean), Vectors.times(1 / objectiveSteps, constraintSteps), planes);
                }
                return true;
            }

            private void move() {
                ConstrainedProblem.Constraints constraints = problem.constraintsAt(x);
                int worst = Vectors.argMax(constraints.values());
                boolean violated = constraintSteps.length > 0 && constraints.values()[worst] > accuracy;
                Cut plane = violated
                        ? Cut.at(x, constraints.values()[worst], constraints.gradients()[worst])
                                .asConstraint()
                        : objectivePlane.apply(x);
                double bound = problem.constants().lipschitz();
                double length = accuracy
                        / Math.max(
                                accuracy * accuracy,
                                bound > 0 ? bound * bound : geometry.squaredDualNorm(plane.slope()));
                if (violated) {
                    constraintSteps[worst] += length;
                } else {
                    objectiveSteps += length;
                    mean = Vectors.blend(mean, length / objectiveSteps, x);
                }
                planes = tangent ? planes.plus(length, plane) : planes;
                x = geometry.step(x, plane.slope(), length);
            }
        };
    }
}
