package io.dualgap.traffic.history;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.dualgap.methods.linalg.Vectors;
import io.dualgap.traffic.graph.GraphBuilder;
import io.dualgap.traffic.graph.Topology;
import io.dualgap.traffic.prior.Setting;
import java.time.OffsetDateTime;
import java.time.ZoneOffset;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.function.IntToDoubleFunction;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class SeasonsTest {
    private static final int SLOTS_A_DAY = 48;

    private static Setting setting() {
        GraphBuilder graph = new GraphBuilder();
        graph.addLink("A", "B", 1, 1);
        Topology topology = graph.build("test");
        return new Setting(() -> topology, 0, 1);
    }

    /** From a Monday's midnight, in a network that is quiet at night. */
    private static Seasons seasons(int days, int offsetHours) {
        double monday = (double) OffsetDateTime.of(2024, 1, 1, 0, 0, 0, 0, ZoneOffset.ofHours(offsetHours))
                .toEpochSecond();
        return new Seasons(
                Vectors.of(days * SLOTS_A_DAY, slot -> monday + 1800 * slot),
                Vectors.of(days * SLOTS_A_DAY, slot -> slot % SLOTS_A_DAY < 12 ? 0.9 : 1),
                setting());
    }

    private static double[] levels(Seasons seasons, int days, IntToDoubleFunction demand) {
        Random random = new Random(1);
        double[] past = Vectors.of(
                days * SLOTS_A_DAY, slot -> demand.applyAsDouble(slot) * Math.exp(0.2 * random.nextGaussian()));
        double[] byCell = seasons.levels(new PairHistory(past, 1), 0, past.length);
        return Vectors.of(past.length, slot -> byCell[seasons.cellOf(slot)]);
    }

    @ParameterizedTest
    @ValueSource(ints = {-10, -5, 0, 8, 12})
    void theRushHourAndTheWeekendAreFoundInEveryZone(int offsetHours) {
        IntToDoubleFunction demand = slot -> (slot % SLOTS_A_DAY / 2 == 8 ? 40 : 10)
                * (slot / SLOTS_A_DAY >= 5 && slot % SLOTS_A_DAY >= 26 && slot % SLOTS_A_DAY < 42 ? 0.3 : 1);

        double[] levels = levels(seasons(7, offsetHours), 7, demand);

        for (int slot : List.of(
                SLOTS_A_DAY + 16, SLOTS_A_DAY + 32, 4 * SLOTS_A_DAY + 32, 5 * SLOTS_A_DAY + 32, 6 * SLOTS_A_DAY + 32)) {
            assertThat(Math.sqrt(levels[slot]))
                    .as("slot %d", slot)
                    .isCloseTo(Math.sqrt(demand.applyAsDouble(slot)), withinPercentage(15));
        }
    }

    @Test
    void aDayOfTheWeekNeedsTwoWeeks() {
        IntToDoubleFunction wednesdays = slot -> slot / SLOTS_A_DAY % 7 == 2 ? 30 : 10;
        int noon = 2 * SLOTS_A_DAY + 24;

        assertThat(levels(seasons(21, 0), 21, wednesdays)[noon]).isGreaterThan(24);
        assertThat(levels(seasons(7, 0), 7, wednesdays)[noon]).isLessThan(15);
    }

    @Test
    void noiseAndOneBurstLeaveTheLevelFlat() {
        double[] levels = levels(seasons(7, 0), 7, slot -> slot / 4 == 30 ? 1000 : 10);

        assertThat(Arrays.stream(levels).boxed())
                .allSatisfy(level -> assertThat(level).isBetween(9.0, 11.0));
    }
}
