package io.dualgap.estimate;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.dualgap.CommandTest;
import io.dualgap.Csv;
import io.dualgap.DirectRounds;
import io.dualgap.Result;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Learning from the series, history, known pairs and intervals, on generated traffic. */
@ExtendWith(DirectRounds.class)
class TemporalTest extends CommandTest {
    private Path generate(int nodes, int slots) {
        return run("generate network --nodes", nodes, "--slots", slots)
                .succeeded()
                .folder();
    }

    private Result estimate(Path data, Object... options) {
        return run("estimate", readingsIn(data), "--truth", data.resolve("truth.csv"), List.of(options))
                .succeeded();
    }

    private static String model(Result result) {
        return result.summary().at("/settings/used/model").asText();
    }

    /** The larger network has too many rows for their covariance to be formed. */
    @ParameterizedTest
    @CsvSource({"14, 200, 0.7", "50, 96, 0.9"})
    @Tag("slow")
    void theSeriesTeachesWhatNoSlotShows(int nodes, int slots, double shareOfError) {
        Path data = generate(nodes, slots);

        Result learned = estimate(data, "--format none");

        assertThat(model(learned)).isEqualTo("temporal");
        assertThat(learned.figure("nmae"))
                .isLessThan(shareOfError
                        * estimate(data, "--format none --model mmi").figure("nmae"));
        assertThat(learned.figure("relative_residual")).isLessThanOrEqualTo(1e-6);
    }

    @Test
    void neitherTheTruthNorThePartitionsChangeWhatIsLearned() {
        Path data = generate(10, 200);

        Result scored = estimate(data, "--partitions 2");

        assertThat(run("estimate --partitions 2", readingsIn(data)).text("matrix.csv"))
                .isEqualTo(scored.text("matrix.csv"));
        assertThat(estimate(data, "--partitions 5").figure("nmae")).isCloseTo(scored.figure("nmae"), within(1e-4));
    }

    @Test
    void aShortSeriesFallsBackToMmiAndSaysSo() {
        Path data = generate(8, 5);

        Result result = estimate(data, "--model temporal");

        assertThat(model(result)).isEqualTo("mmi");
        assertThat(result.err()).contains("temporal needs at least 16 slots");
        assertThat(result.text("matrix.csv"))
                .isEqualTo(estimate(data, "--model mmi").text("matrix.csv"));
    }

    @Test
    void autoKeepsGravityWhereItIsTheTruth() {
        Path data = run("generate network --nodes 12 --slots 48 --sigma 0")
                .succeeded()
                .folder();

        assertThat(estimate(data).figure("nmae"))
                .isLessThan(1.02 * estimate(data, "--model mmi").figure("nmae"));
    }

    @Test
    void wildReadingsAreFoundAmongNoiseAndGaps() throws IOException {
        Path data = generate(14, 120);
        Dirt dirt = Dirt.of(data, work);

        Result result = run(
                        "estimate --links",
                        data.resolve("links.csv"),
                        "--loads",
                        dirt.loads(),
                        "--totals",
                        dirt.totals())
                .succeeded();

        assertThat(dirt.shareMarked(result, true)).isGreaterThan(0.9);
        assertThat(dirt.shareMarked(result, false)).isLessThan(0.01);
        assertThat(result.summary().at("/settings/used/noise").asDouble()).isBetween(0.017, 0.023);
    }

    @Test
    void boundsHoldAndIntervalsFromHistoryAreCalibrated() throws IOException {
        Path data = generate(10, 400);
        List<String> truth = Files.readAllLines(data.resolve("truth.csv"));
        List<String> loads = Files.readAllLines(data.resolve("loads.csv"));
        Path history = Files.write(
                work.resolve("history.csv"),
                truth.stream()
                        .filter(line -> !line.startsWith("2024-01-04") && !line.startsWith("2024-01-05"))
                        .toList());
        Files.write(
                data.resolve("loads.csv"),
                loads.stream()
                        .filter(line -> line.startsWith("time") || line.startsWith("2024-01-04"))
                        .toList());

        Result result = estimate(data, "--intervals --prior", history);

        Map<String, Double> actual = Csv.numbers(data.resolve("truth.csv"), "demand", "time", "src", "dst");
        List<Map<String, String>> rows = Csv.rows(result.file("intervals.csv"));
        double covered = 0;
        for (Map<String, String> row : rows) {
            double demand = actual.get(row.get("time") + ">" + row.get("src") + ">" + row.get("dst"));
            double[] ends = Stream.of("least", "low", "demand", "high", "most")
                    .map(row::get)
                    .mapToDouble(Double::parseDouble)
                    .toArray();
            assertThat(ends).isSorted();
            assertThat(demand).isBetween(ends[0], ends[4]);
            covered += ends[1] <= demand && demand <= ends[3] ? 1 : 0;
        }
        assertThat(rows).hasSize(96 * 100);
        assertThat(result.figure("interval_coverage"))
                .isCloseTo(covered / rows.size(), within(1e-12))
                .isBetween(0.85, 0.97);
        assertThat(result.figure("nmae")).isLessThan(0.08);
    }

    @ParameterizedTest
    @CsvSource({"1, mmi", "3, tomogravity"})
    void knownPairsAreKeptAndImproveTheRest(int slots, String model) throws IOException {
        Path data = generate(12, slots);
        List<String> truth = Files.readAllLines(data.resolve("truth.csv"));
        Path known = Files.write(
                work.resolve("known.csv"),
                IntStream.range(0, truth.size())
                        .filter(k -> k % 5 == 0)
                        .mapToObj(truth::get)
                        .toList());
        String[] keys = slots == 1 ? new String[] {"src", "dst"} : new String[] {"time", "src", "dst"};

        Result result = estimate(data, "--partitions 2 --model", model, "--known", known);

        assertThat(Csv.numbers(result.file("matrix.csv"), "demand", keys))
                .containsAllEntriesOf(Csv.numbers(known, "demand", keys));
        assertThat(result.figure("nmae"))
                .isLessThan(0.85 * estimate(data, "--model", model).figure("nmae"));
        assertThat(Csv.rows(result.file("links.csv")))
                .allSatisfy(row -> assertThat(Double.parseDouble(row.get("fitted")))
                        .isCloseTo(Double.parseDouble(row.get("measured")), within(0.1)));
    }
}
