package io.dualgap.estimate;

import static org.assertj.core.api.Assertions.assertThat;

import io.dualgap.CommandTest;
import io.dualgap.Csv;
import io.dualgap.ReferenceData;
import io.dualgap.Result;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;

/** Two days of GEANT's measured matrices, with a busy fibre cut for twelve hours. */
class FibreCutSlowIT extends CommandTest {
    @Test
    void theCutIsNamedAndCostsTheOtherSlotsNothing() {
        Path links = ReferenceData.path("geant/links.csv");
        List<Map<String, String>> truth = Csv.rows(ReferenceData.path("geant/week1/truth.csv.gz"));
        List<String> times =
                truth.stream().map(row -> row.get("time")).distinct().limit(192).toList();
        Set<String> cut = Set.copyOf(times.subList(72, 120));
        Set<String> others = times.stream().filter(time -> !cut.contains(time)).collect(Collectors.toSet());
        Path intact = matrix("intact.csv", truth, others);
        Result before = run("route --links", links, "--matrix", intact).succeeded();
        Result during = run("route --fail 10_16 --both-ways --links", links, "--matrix", matrix("cut.csv", truth, cut))
                .succeeded();
        List<Object> common = List.of("estimate --format none --links", links, "--truth", intact);

        Result alone = run(common, "--loads", before.file("loads.csv"), "--totals", before.file("totals.csv"));
        Result whole = run(
                common,
                "--loads",
                file("loads.csv", before.text("loads.csv"), during.text("loads.csv")),
                "--totals",
                file("totals.csv", before.text("totals.csv"), during.text("totals.csv")));

        assertThat(whole.succeeded().summary().at("/warnings/0").asText())
                .contains(times.get(72), times.get(119), "'10_16'", "'16_10'");
        assertThat(Csv.rows(whole.file("slots.csv")))
                .allSatisfy(
                        row -> assertThat(row.get("warning").isEmpty()).isEqualTo(others.contains(row.get("time"))));
        assertThat(whole.figure("nmae")).isLessThan(1.03 * alone.figure("nmae"));
    }

    private Path matrix(String name, List<Map<String, String>> truth, Set<String> times) {
        return file(
                name,
                "time,src,dst,demand",
                truth.stream()
                        .filter(row -> times.contains(row.get("time")))
                        .map(row ->
                                String.join(",", row.get("time"), row.get("src"), row.get("dst"), row.get("demand")))
                        .collect(Collectors.joining("\n")));
    }
}
