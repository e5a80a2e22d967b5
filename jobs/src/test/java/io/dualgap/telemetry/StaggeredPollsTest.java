package io.dualgap.telemetry;

import static org.assertj.core.api.Assertions.assertThat;

import io.dualgap.Csv;
import io.dualgap.Result;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Rates that each router gave at its own second. */
class StaggeredPollsTest extends TwoLinkTest {
    private static final long START = 1_710_324_000;
    private static final int ROUTERS = 40;
    private static final int ROUNDS = 12;

    /**
     * A ring whose every link carries 1000 + k in round k, so a reading in the wrong slot shows. Polls are lost, rows
     * come in any order, and the poller is down for one round.
     */
    @ParameterizedTest
    @CsvSource({"300, 0, 40, 3, 0", "60, -4, 8, 2, 0", "60, 1, 55, 1, 0", "300, 0, 280, 3, 0", "300, 0, 100, 2, 40"})
    void eachRoundIsOneSlot(int period, int earliest, int spread, int jitter, int drift) {
        Random random = new Random(period + spread);
        List<String> links = new ArrayList<>(List.of("link,src,dst"));
        List<String> loads = new ArrayList<>();
        List<String> totals = new ArrayList<>(List.of("clock,node,ingress,egress"));
        long[] due = new long[ROUNDS];
        for (int k = 1; k < ROUNDS; k++) {
            due[k] = due[k - 1] + period + random.nextInt(drift + 1);
        }
        for (int router = 0; router < ROUTERS; router++) {
            links.add((4700 + router) + ",r" + router + ",r" + (router + 1) % ROUTERS);
            long phase = START + earliest + random.nextInt(spread);
            for (int k = 0; k < ROUNDS; k++) {
                long stamp = phase + due[k] + random.nextInt(2 * jitter + 1) - jitter;
                if (k != 5 && (k % (ROUNDS - 1) == 0 || random.nextInt(10) > 0)) {
                    loads.add((4700 + router) + "," + stamp + "," + (1000 + k) + "," + random.nextInt(1_000_000_000));
                    totals.add((stamp + 1) + ",r" + router + "," + (100 + k) + "," + (100 + k));
                }
            }
        }
        Collections.shuffle(loads, random);
        loads.add(0, "itemid,clock,value,ns");
        Result result = run(
                        "estimate --model gravity --links", file("links.csv", links.toArray(String[]::new)),
                        "--loads", file("history.csv", loads.toArray(String[]::new)),
                        "--totals", file("totals.csv", totals.toArray(String[]::new)))
                .succeeded();

        Map<String, Double> levels = new HashMap<>();
        List<Map<String, String>> read = Csv.rows(result.file("links.csv")).stream()
                .filter(row -> !row.get("measured").isEmpty())
                .toList();
        for (Map<String, String> row : read) {
            double level = Double.parseDouble(row.get("measured"));
            assertThat(levels.computeIfAbsent(row.get("time"), time -> level)).isEqualTo(level);
        }
        assertThat(read).hasSize(loads.size() - 1);
        assertThat(result.figure("slots")).isEqualTo(ROUNDS - 1);
        int lost = ROUTERS * (ROUNDS - 1) - read.size();
        assertThat(result.err()).contains(2 * lost + " of " + 2 * ROUTERS * (ROUNDS - 1) + " node totals are missing");
        if (drift == 0) {
            assertThat(levels).containsEntry(Long.toString(START + 7L * period), 1007.0);
        }
    }

    @Test
    void aRoundMayStraddleTheMinute() {
        assertThat(measured(loads(
                        "time,link,load",
                        "2024-03-13 09:59:58,ab,1",
                        "2024-03-13 10:00:03,ba,2",
                        "2024-03-13 10:01:01,ab,3",
                        "2024-03-13 10:01:59,ab,5",
                        "2024-03-13 10:02:02,ba,6")))
                .containsExactly("2024-03-13T10:00:00Z 1 2", "2024-03-13T10:01:00Z 3 -", "2024-03-13T10:02:00Z 5 6");
    }

    @Test
    void totalsOfOtherRoundsAreNotJoined() {
        Path loads = file("loads.csv", "link,time,load", "ab,1710324003,1", "ba,1710324011,2", "ab,1710324303,1");
        Path totals = file("totals.csv", "node,time,in,out", "A,1710410404,1,2", "B,1710410412,2,1");

        estimate("--loads", loads, "--totals", totals).refused("totals.csv: no time matches the loads");
    }

    @Test
    void aSingleRoundIsASnapshot() {
        assertThat(measured(loads("itemid,clock,value,ns", "ab,1710324003,1,0", "ba,1710324041,2,0")))
                .containsExactly("1710324000 1 2");
        assertThat(measured(loads("itemid;clock;value", "ab;1.710.324.003;1", "ba;1.710.324.041;2")))
                .containsExactly("1710324000 1 2");
    }

    @Test
    @Tag("slow")
    void timesThatAreTrulyDistinctStay() {
        assertThat(measured(loads("time,ab,ba", "1710324000,1,2", "1710324007,3,", "1710324300,,6", "1710324600,7,8")))
                .containsExactly("1710324000 1 2", "1710324007 3 -", "1710324300 - 6", "1710324600 7 8");
        assertThat(measured(loads("time,ab,ba", "1710324000,1,", "1710324300,,2", "1710324600,3,", "1710324900,,4")))
                .containsExactly("1710324000 1 -", "1710324300 - 2", "1710324600 3 -", "1710324900 - 4");
    }
}
