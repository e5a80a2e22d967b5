package io.dualgap.methods.sparse;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.dualgap.methods.linalg.Entries;
import io.dualgap.methods.linalg.SparseRows;
import io.dualgap.methods.linalg.Vectors;
import io.dualgap.methods.prox.Box;
import io.dualgap.methods.shard.Seeds;
import java.util.List;
import java.util.OptionalLong;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class SparseStepsTest {
    /** A ring in which each entry also meets one far away, with a right-hand side at a few places. */
    private static SparseRows ring(int size) {
        Entries entries = new Entries();
        for (int i = 0; i < size; i++) {
            entries.add(i, i, 4.5);
            for (int step : new int[] {1, size / 3}) {
                entries.add(i, (i + step) % size, -1);
                entries.add((i + step) % size, i, -1);
            }
        }
        return Entries.toRows(List.of(entries), 0, size);
    }

    private static SparseSteps walk(String name, int size) {
        SparseRows a = ring(size);
        double[] b = Seeds.random(1).doubles(size).toArray();
        double[] zero = new double[size];
        Box free =
                new Box(Vectors.filled(size, Double.NEGATIVE_INFINITY), Vectors.filled(size, Double.POSITIVE_INFINITY));
        return switch (name) {
            case "greedy" -> new GreedyDescent(SparseGradient.ofQuadratic(a, b, zero), free);
            case "frank-wolfe" -> new OrthantFrankWolfe(() -> SparseGradient.ofQuadratic(a, b, zero));
            case "weighted" -> new WeightedCoordinates(x -> SparseGradient.ofLogSumExp(a, a, b, 1, x), zero, 1);
            default ->
                new ResidualMirror(a, b, free, zero, name.equals("mirror") ? OptionalLong.empty() : OptionalLong.of(1));
        };
    }

    @ParameterizedTest
    @ValueSource(strings = {"greedy", "frank-wolfe", "weighted", "mirror", "random-mirror"})
    void aStepReadsNoMoreThanTheLogarithmOfTheSize(String name) {
        for (int bits : new int[] {8, 12, 16}) {
            SparseSteps walk = walk(name, 1 << bits);
            IntStream.range(0, 1 << bits).forEach(k -> walk.step());

            assertThat((double) walk.touched() / (1 << bits)).isBetween(5.0, 60.0 * bits);
        }
    }

    @Property(tries = 50, seed = "1")
    void theTournamentAlwaysKnowsTheGreatest(@ForAll long seed, @ForAll @IntRange(min = 1, max = 40) int size) {
        SplittableRandom random = new SplittableRandom(seed);
        double[] keys = random.doubles(size, -9, 9).toArray();
        double[] slopes = random.doubles(size, -1, 1).toArray();
        KineticTournament tournament = new KineticTournament(keys.clone(), slopes);

        for (int step = 0; step < 100; step++) {
            int index = random.nextInt(size);
            keys[index] = random.nextDouble(-9, 9);
            tournament.set(index, keys[index]);
            tournament.advanceTo(step / 5.0);
            assertThat(tournament.best()).isCloseTo(Vectors.max(Vectors.plus(keys, step / 5.0, slopes)), within(1e-12));
        }
    }

    /** Σ ln cosh(Aₖ · x − bₖ) is least where Ax = b. */
    @Test
    void greedyDescentTakesAnySumOfFunctionsOfRows() {
        SparseRows a = ring(30);
        double[] solution = Seeds.random(2).doubles(30).toArray();
        double[] zero = new double[30];
        SparseSteps walk = new GreedyDescent(
                SparseGradient.ofSum(a, a, (k, product) -> Math.tanh(product - a.dot(k, solution)), 0, zero, zero),
                new Box(zero, Vectors.filled(30, 9)));

        IntStream.range(0, 50_000).forEach(k -> walk.step());

        assertThat(walk.review()).containsExactly(solution, within(1e-8));
    }
}
