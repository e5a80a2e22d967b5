package io.dualgap.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.dualgap.CommandTest;
import io.dualgap.Csv;
import io.dualgap.Result;
import io.dualgap.TestSpark;
import io.dualgap.io.ResultFolder;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Exit statuses, messages and the result folder. */
class ContractTest extends CommandTest {
    private Path links;
    private Path loads;

    @BeforeEach
    void writeInput() {
        links = file("links.csv", "link,src,dst", "north,A,B", "south,B,C");
        loads = file("loads.csv", "link,load", "north,5", "south,7");
    }

    private Result withLoads(String... lines) {
        return run("estimate --links", links, "--loads", file("bad.csv", lines));
    }

    @Test
    void badInputNamesFileLineAndCause() {
        withLoads("link,load", "north,5", "", "suoth,7")
                .refused("bad.csv, line 4", "unknown link 'suoth'", "nearest is 'south'");
        withLoads("time,north,suoth", "1,5,7").refused("bad.csv, line 1", "unknown link 'suoth'");
        withLoads("link,load", "north,5x").refused("bad.csv, line 2", "'5x'", "not a number");
        withLoads("link,load", "north,1e999").refused("line 2", "too large");
        withLoads("link,load", "north,5,5").refused("line 2", "3 cells");
        withLoads("link,load", "\"north,5", "south,7").refused("line 2", "quote");
        withLoads("link,load", "north,5", "north,6").refused("line 3", "twice");
        withLoads("link,load").refused("bad.csv, line 1", "no readings");
        withLoads("link,load", "north,", "south,NA").refused("bad.csv", "no readings");
        withLoads("").refused("bad.csv, line 1", "empty");
        withLoads("link,lod", "north,5").refused("bad.csv, line 1", "'lod'");
        run("estimate --links", links, "--loads", work.resolve("absent.csv")).refused("absent.csv", "no such file");
        run(
                        "estimate --links",
                        links,
                        "--loads",
                        file("t.csv", "time,north", "1,5"),
                        "--totals",
                        file("u.csv", "time,node,ingress,egress", "2,A,1,1"))
                .refused("u.csv", "no time matches");
    }

    @ParameterizedTest
    @CsvSource({
        "--model best, choose one of auto",
        "--method simplex, newton",
        "--tol 0, --tol",
        "--noise -1, --noise",
        "--partitions 0, --partitions",
        "--prior-weight 2, least-squares",
        "--format xml, --format",
        "--frobnicate, --frobnicate"
    })
    void badUsageIsRefused(String options, String fragment) {
        run("estimate --links", links, "--loads", loads, options).refused(fragment);
    }

    @Test
    void aLimitExitsThreeAndWritesTheBestPoint() {
        Path data = run("generate network --nodes 12").folder();
        Result result = run("estimate --max-rounds 2", readingsIn(data));

        assertThat(result.status()).isEqualTo(3);
        assertThat(result.summary().get("status").asText()).isEqualTo("round_limit");
        assertThat(result.figure("rounds")).isEqualTo(2);
        assertThat(Csv.rows(result.file("trace.csv"))).hasSize(2);
        assertThat(result.matrix()).hasSize(144);
        assertThat(run("estimate --time-limit 0", readingsIn(data))
                        .summary()
                        .get("status")
                        .asText())
                .isEqualTo("time_limit");
    }

    @Test
    void theSummaryAndReportAreComplete() {
        Result result = run("demo").succeeded();

        assertThat(result.summary().fieldNames())
                .toIterable()
                .contains(
                        "format",
                        "status",
                        "method",
                        "objective",
                        "relative_gap",
                        "rounds",
                        "passes",
                        "seconds",
                        "warnings",
                        "settings",
                        "versions",
                        "nmae",
                        "nrmse");
        assertThat(result.summary().get("seconds").fieldNames()).toIterable().containsExactly("load", "solve", "total");
        assertThat(result.summary().at("/settings/given/method").asText()).isEqualTo("auto");
        assertThat(result.summary().at("/settings/used/method").asText()).isEqualTo("newton");
        assertThat(result.text("report.html")).contains("<svg").doesNotContain("http", "src=", "NaN");
        assertThat(result.out()).contains(result.file("report.html").toString());
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 7})
    void theSameInputGivesTheSameBytes(int slots) {
        Path data = run("generate network --nodes 30 --slots", slots).folder();

        assertThat(run("estimate --method lbfgs --partitions 5", readingsIn(data))
                        .file("matrix.csv"))
                .hasSameBinaryContentAs(run("estimate --method lbfgs --partitions 5", readingsIn(data))
                        .file("matrix.csv"));
    }

    @Test
    void aUsedFolderIsRefusedAndOverwritingSparesWhatIsNotOurs() {
        Path out = work.resolve("used");
        Path notes = file("used/notes.txt", "mine");
        file("used/trace.csv", "also mine");
        List<Object> command = List.of("estimate --links", links, "--loads", loads);

        Result refused = runInto(out, command);
        assertThat(refused.status()).isEqualTo(2);
        assertThat(refused.err()).contains("used", "--overwrite");
        assertThat(out.toFile().list()).containsOnly("notes.txt", "trace.csv");

        runInto(out, command, "--overwrite").succeeded();
        runInto(out, command, "--overwrite --format parquet").succeeded();
        assertThat(out.toFile().list())
                .containsOnly(
                        ".dualgap",
                        "notes.txt",
                        "trace.csv.kept",
                        "suspects.csv",
                        "trace.csv",
                        "matrix.parquet",
                        "links.csv",
                        "summary.json",
                        "report.html");
        assertThat(notes).hasContent("mine");
        assertThat(out.resolve("trace.csv.kept")).hasContent("also mine");
    }

    @Test
    void overwritingNeverReplacesAnInput() {
        Result result = runInto(work, "estimate --overwrite --links", links, "--loads", loads);

        assertThat(result.status()).isEqualTo(2);
        assertThat(result.err()).contains("links.csv, which is an input");
        assertThat(work.toFile().list()).containsOnly("links.csv", "loads.csv");
    }

    @Test
    void aFailedWriteLeavesTheFolderAsItWas() {
        Result earlier = run("estimate --links", links, "--loads", loads).succeeded();
        String summary = earlier.text("summary.json");
        String[] files = earlier.folder().toFile().list();

        for (Path folder : List.of(earlier.folder(), work.resolve("fresh"))) {
            assertThatThrownBy(() -> ResultFolder.claim(TestSpark.session(), folder.toString(), true, List.of())
                            .write(draft -> {
                                draft.text("summary.json", "half");
                                throw new IOException("No space left on device");
                            }))
                    .hasMessageContaining("No space left");
        }
        assertThat(earlier.text("summary.json")).isEqualTo(summary);
        assertThat(earlier.folder().toFile().list()).containsOnly(files);
        assertThat(work.toFile().list()).containsOnly("links.csv", "loads.csv", "out1");
    }
}
