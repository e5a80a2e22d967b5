package io.dualgap.estimate;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.dualgap.CommandTest;
import io.dualgap.Csv;
import io.dualgap.DirectRounds;
import io.dualgap.Result;
import io.dualgap.traffic.pairs.PairShard;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;

/** Trust is held against its meaning: how much of a change in a pair's true demand the estimate follows. */
@ExtendWith(DirectRounds.class)
class TrustTest extends CommandTest {
    private static Map<String, Double> trust(Result result) {
        return Csv.numbers(result.succeeded().file("trust.csv"), "trust", "src", "dst");
    }

    private Result estimate(Path links, Path matrix, String options) {
        Path routed =
                run("route --links", links, "--matrix", matrix).succeeded().folder();
        return run(
                        "estimate --noise 0 --tol 1e-10 --links",
                        links,
                        "--loads",
                        routed.resolve("loads.csv"),
                        "--totals",
                        routed.resolve("totals.csv"),
                        options)
                .succeeded();
    }

    @Test
    void itIsTheShareOfAChangeThatTheEstimateFollows() throws IOException {
        Path data = run("generate network --nodes 7").folder();
        Result before = estimate(data.resolve("links.csv"), data.resolve("truth.csv"), "--trust");
        List<String> truth = Files.readAllLines(data.resolve("truth.csv"));

        for (int line : List.of(3, 20, 41)) {
            String[] cells = truth.get(line).split(",");
            double change = 1e-4 * Double.parseDouble(cells[2]);
            List<String> changed = new ArrayList<>(truth);
            changed.set(line, cells[0] + "," + cells[1] + "," + (Double.parseDouble(cells[2]) + change));
            Result after = estimate(data.resolve("links.csv"), Files.write(work.resolve("changed.csv"), changed), "");

            String pair = cells[0] + ">" + cells[1];
            assertThat((after.matrix().get(pair) - before.matrix().get(pair)) / change)
                    .isCloseTo(trust(before).get(pair), within(2e-3));
        }
    }

    @Test
    void aPairThatIsAloneOnALinkOrShutOrKnownIsPinned() {
        Path links = file("links.csv", "src,dst", "A,B", "B,C", "D,E", "E,F", "G,H");
        Path loads = file("loads.csv", "link,load", "A_B,5", "B_C,5", "D_E,0", "E_F,3", "G_H,2");

        Map<String, Double> trust =
                trust(run("estimate --trust --noise 0 --prior uniform --links", links, "--loads", loads));

        assertThat(List.of("G>H", "D>E", "D>F", "E>F"))
                .allSatisfy(pair -> assertThat(trust.get(pair)).isCloseTo(1, within(1e-6)));
        assertThat(trust.get("A>C")).isBetween(0.1, 0.9);
        assertThat(trust(run(
                        "estimate --trust --links",
                        links,
                        "--loads",
                        loads,
                        "--known",
                        file("known.csv", "src,dst,demand", "A,C,1"))))
                .containsEntry("A>C", 1.0);
        run("estimate --trust --model gravity --links", links, "--loads", loads)
                .refused("--trust does not apply to gravity");
    }

    /** Exact readings that conserve traffic have one dependent row at each node. */
    @Test
    void inALargeNetworkItAddsUpToTheRankOfTheReadings() {
        Path data = run("generate network --nodes 140 --no-truth").folder();
        int rows = Csv.rows(data.resolve("links.csv")).size() + 2 * 140;

        Map<String, Double> trust = trust(run("estimate --trust --noise 0 --partitions 2", readingsIn(data)));

        assertThat(rows).isGreaterThan(PairShard.MAX_DENSE_ROWS);
        assertThat(trust.values().stream().mapToDouble(each -> each).sum()).isCloseTo(rows - 140, within(0.05 * rows));
    }
}
