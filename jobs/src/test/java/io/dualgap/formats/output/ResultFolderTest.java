package io.dualgap.formats.output;

import static org.assertj.core.api.Assertions.assertThat;

import io.dualgap.CommandTest;
import io.dualgap.Result;
import io.dualgap.TestSpark;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** Nothing of the user's is lost, whatever happens to a result. */
class ResultFolderTest extends CommandTest {
    private Path links;
    private Path loads;
    private List<Object> estimate;

    @BeforeEach
    void writeInput() {
        links = file("links.csv", "link,src,dst", "north,A,B", "south,B,C");
        loads = file("loads.csv", "link,load", "north,5", "south,7");
        estimate = List.of("estimate --links", links, "--loads", loads);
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
    void aClashWithAnInputIsRefusedBeforeAnythingIsRead() {
        assertThat(runInto(work, "estimate --overwrite --links", links, "--loads", file("bad.csv", "no table"))
                        .err())
                .contains("links.csv, which is an input");
    }

    @Test
    void anEditFarIntoALargeFileIsSeen() throws IOException {
        Path out = work.resolve("large");
        String rows = "1\n".repeat(1 << 20);
        ResultFolder.claim(TestSpark.session(), out.toString()).write(draft -> draft.text("rows.csv", rows + "2"));
        Files.writeString(out.resolve("rows.csv"), rows + "3");

        runInto(out, estimate, "--overwrite").succeeded();

        assertThat(out.resolve("rows.csv.kept")).content().endsWith("3");
    }

    @Test
    void aRecordThatIsNotOursOwnsNothing() {
        file("theirs/.dualgap", "my list", "notes.txt");
        Path notes = file("theirs/notes.txt", "mine");

        Result result = runInto(notes.getParent(), estimate, "--overwrite").succeeded();

        assertThat(notes).hasContent("mine");
        assertThat(result.file(".dualgap.kept")).exists();
    }

    @Test
    void overwritingKeepsWhatTheUserEditedOrAdded() {
        Path out = run(estimate, "--format parquet").succeeded().folder();
        file("out1/links.csv", "edited");
        file("out1/matrix.parquet/notes.txt", "added");
        file("out1/notes 12:30.txt", "dated");

        runInto(out, estimate, "--overwrite").succeeded();

        assertThat(out.resolve("links.csv.kept")).hasContent("edited");
        assertThat(out.resolve("matrix.parquet.kept/notes.txt")).hasContent("added");
        assertThat(out.resolve("notes 12:30.txt")).hasContent("dated");
        assertThat(out.resolve("report.html.kept")).doesNotExist();
    }

    @Test
    void aRecordWithoutStampsGoesByName() {
        file("old/.dualgap", "dualgap result, format 1", "matrix.csv");
        file("old/matrix.csv", "ours");
        assertThat(runInto(work.resolve("old"), estimate, "--overwrite")
                        .succeeded()
                        .file("matrix.csv.kept"))
                .doesNotExist();
    }

    @Test
    void anEarlierResultThatIsAnInputIsNotReplaced() throws IOException {
        Result earlier = run(estimate).succeeded();
        Path table = run(estimate, "--format parquet").succeeded().file("matrix.parquet");
        assertThat(runInto(table.getParent(), estimate, "--overwrite --prior", table)
                        .err())
                .contains("matrix.parquet, which is an input");
        Path alias = Files.createSymbolicLink(work.resolve("alias.csv"), earlier.file("matrix.csv"));
        assertThat(runInto(earlier.folder(), estimate, "--overwrite --prior", alias)
                        .err())
                .contains("matrix.csv, which is an input");
    }

    @Test
    void aCheckpointMayLieInsideTheResult() {
        Path out = work.resolve("both");
        runInto(out, estimate, "--checkpoint", out.resolve("saved")).succeeded();
        runInto(out, estimate, "--overwrite --checkpoint", out.resolve("saved")).succeeded();
        assertThat(out.resolve("saved")).isNotEmptyDirectory();
        runInto(work.resolve("same"), estimate, "--checkpoint", work.resolve("same"))
                .refused("a folder of its own");
    }

    @Test
    void aDiskThatFillsAtAnyPointLosesNothing() throws IOException {
        Result earlier = run(estimate).succeeded();
        Map<Path, String> before = contents(work);
        long needed = before.entrySet().stream()
                .filter(file -> file.getKey().startsWith(earlier.folder()))
                .mapToLong(file -> file.getValue().length())
                .sum();

        for (long free : new long[] {0, 40, 150, needed / 2, needed - 100}) {
            for (Path folder : List.of(earlier.folder(), work.resolve("fresh"))) {
                Result result = onSmallDisk(free, folder, "--overwrite");
                assertThat(result.status()).as("with %d bytes free", free).isEqualTo(1);
                assertThat(result.err())
                        .contains("cannot write the result: No space left")
                        .hasLineCount(1);
                assertThat(contents(work)).isEqualTo(before);
                assertThat(work.resolve("fresh")).doesNotExist();
            }
        }
    }

    @Test
    void aRenameThatFailsIsUndone() throws IOException {
        Path folder = run(estimate).succeeded().folder();
        Map<Path, String> before = contents(work);
        for (int renames : new int[] {0, 3, 9}) {
            String disk = SmallDisk.mount(Long.MAX_VALUE);
            SmallDisk.failRenameAfter(renames);
            assertThat(execute(estimate, "--overwrite --out", disk + folder).err())
                    .contains("cannot rename");
            assertThat(contents(work)).isEqualTo(before);
        }
    }

    @Test
    void aFullDiskSparesTheEarlierCheckpoint() throws IOException {
        Path saved = work.resolve("saved");
        run(estimate, "--max-rounds 1 --checkpoint", saved);
        Map<Path, String> before = contents(saved);

        Result result = run(estimate, "--checkpoint", SmallDisk.mount(50) + saved);

        assertThat(result.err()).contains("cannot save the checkpoint: No space left");
        assertThat(contents(saved)).isNotEmpty().isEqualTo(before);
    }

    @Test
    void anUnwritableFolderIsRefusedBeforeAnyWork() {
        Result result = onSmallDisk(SmallDisk.READ_ONLY, work.resolve("out"), "--verbose");
        assertThat(result.status()).isEqualTo(2);
        assertThat(result.err()).contains("Permission denied").hasLineCount(1);
        assertThat(runInto(links.resolve("out"), estimate).err()).contains("links.csv is a file");
    }

    private Result onSmallDisk(long free, Path folder, String options) {
        return execute(estimate, options, "--out", SmallDisk.mount(free) + folder);
    }

    private static Map<Path, String> contents(Path folder) throws IOException {
        Map<Path, String> contents = new TreeMap<>();
        try (Stream<Path> files = Files.walk(folder)) {
            for (Path file : files.toList()) {
                contents.put(file, Files.isDirectory(file) ? "" : Files.readString(file, StandardCharsets.ISO_8859_1));
            }
        }
        return contents;
    }
}
