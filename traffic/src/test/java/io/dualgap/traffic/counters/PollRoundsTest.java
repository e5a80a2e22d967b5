package io.dualgap.traffic.counters;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class PollRoundsTest {
    private static final long START = 1_710_324_000;

    /** Few routers or many, short series or long: the polls of one round share a slot, and no two rounds do. */
    @Test
    void roundsAreFoundWhateverThePoller() {
        List<Integer> missed = IntStream.range(0, 600)
                .filter(seed -> !findsRounds(new Random(seed)))
                .boxed()
                .toList();

        assertThat(missed).isEmpty();
    }

    private static boolean findsRounds(Random random) {
        int period = new int[] {30, 60, 300, 900}[random.nextInt(4)];
        int rounds = new int[] {3, 6, 24, 2000}[random.nextInt(4)];
        int rows = new int[] {2, 5, 30}[random.nextInt(3)];
        double spread = period * new double[] {0.1, 0.3, 0.6, 0.8}[random.nextInt(4)];
        double jitter = period * new double[] {0, 0.01, 0.04}[random.nextInt(3)];
        double loss = random.nextBoolean() ? 0 : 0.1;
        double origin = START + random.nextDouble(period);
        List<PollRounds.Stamps> series = new ArrayList<>();
        List<int[]> polled = new ArrayList<>();
        for (int row = 0; row < rows; row++) {
            double phase = origin + spread * (row < 2 ? row : random.nextDouble());
            int[] own = IntStream.range(0, rounds)
                    .filter(k -> k % (rounds - 1) == 0 || random.nextDouble() >= loss)
                    .toArray();
            polled.add(own);
            series.add(new PollRounds.Stamps(
                    row,
                    Arrays.stream(own)
                            .mapToDouble(k -> Math.rint(phase + k * period + jitter * random.nextDouble(-1, 1)))
                            .toArray()));
        }
        double[] instants = series.stream()
                .flatMapToDouble(each -> Arrays.stream(each.seconds()))
                .sorted()
                .distinct()
                .toArray();
        return PollRounds.find(
                        instants,
                        series,
                        rows,
                        step -> series.stream()
                                .mapToDouble(each -> meanPhase(each.seconds(), step))
                                .toArray())
                .map(found -> series.stream()
                        .flatMap(each -> IntStream.range(0, each.seconds().length)
                                .mapToObj(k -> List.of(
                                        found.roundOf(each.row(), each.seconds()[k]), polled.get(each.row())[k])))
                        .distinct()
                        .toList())
                .filter(pairs -> IntStream.of(0, 1)
                        .allMatch(side -> pairs.stream()
                                        .map(pair -> pair.get(side))
                                        .distinct()
                                        .count()
                                == pairs.size()))
                .isPresent();
    }

    private static double meanPhase(double[] seconds, double period) {
        return seconds[0]
                + Arrays.stream(seconds)
                        .map(each -> Math.IEEEremainder(each - seconds[0], period))
                        .average()
                        .orElseThrow();
    }
}
