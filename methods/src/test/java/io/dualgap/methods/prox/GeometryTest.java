package io.dualgap.methods.prox;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.dualgap.methods.linalg.Vectors;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.ToDoubleFunction;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;

class GeometryTest {
    private static double[] randomShares(SplittableRandom random, int size) {
        double[] sizes = Vectors.power(random.doubles(size, 0.01, 1).toArray(), 3);
        return Vectors.times(1 / Vectors.sum(sizes), sizes);
    }

    /** A point p is the projection of z exactly when (z − p) · (q − p) ≤ 0 for every q of the set. */
    @Property(tries = 100, seed = "1")
    void projectionsMakeAnObtuseAngleWithTheSet(@ForAll long seed, @ForAll @IntRange(min = 1, max = 8) int size) {
        double[] point = new SplittableRandom(seed).doubles(size, -2, 2).toArray();
        for (BoundedSet set : List.of(
                new Ball(1),
                new Simplex(2),
                new L1Ball(1.5),
                new Box(Vectors.filled(size, -1), Vectors.filled(size, 0.5)))) {
            double[] nearest = set.prox(point, 1);
            double[] inward = Vectors.minus(nearest, point);
            assertThat(Vectors.dot(inward, nearest)).isCloseTo(set.least(inward), within(1e-12));
            assertThat(set.prox(nearest, 1)).containsExactly(nearest, within(1e-12));
        }
    }

    @Property(tries = 30, seed = "1")
    void thePNormStepBeatsEveryPointNearItOnTheSimplex(@ForAll long seed, @ForAll boolean withEntropy) {
        SplittableRandom random = new SplittableRandom(seed);
        double p = PNormGeometry.nearOne(12);
        double[] centre = randomShares(random, 12);
        double[] gradient = random.doubles(12, -1, 1).toArray();
        ProxTerm term = withEntropy ? new EntropyTerm(0.3) : new Simplex(1);
        ToDoubleFunction<double[]> model = x -> 2 * (Vectors.dot(gradient, x) + term.value(x))
                + Math.pow(Vectors.norm(Vectors.minus(x, centre), p), 2) / (2 * (p - 1));

        double[] step = new PNormGeometry(p, centre, term).step(centre, gradient, 2);

        for (int trial = 0; trial < 200; trial++) {
            assertThat(model.applyAsDouble(Vectors.blend(step, 1e-3, randomShares(random, 12))))
                    .isGreaterThan(model.applyAsDouble(step) - 1e-12);
        }
    }
}
