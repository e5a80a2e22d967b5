package io.dualgap.formats;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.dualgap.CommandTest;
import io.dualgap.Csv;
import io.dualgap.Result;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.commons.compress.compressors.CompressorException;
import org.apache.commons.compress.compressors.CompressorStreamFactory;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Every command gives the same bytes, however its files were saved. */
class AsSavedTest extends CommandTest {
    private static final Map<String, String> SYNONYMS =
            Map.of("src", "From", "dst", "Target", "demand", "Volume (Mbit)", "time", "Timestamp");

    /** Ways to save a file, each with several departures from the clean one. */
    enum Saved {
        /** Semicolons, decimal commas, a title, empty rows, and the code page of Western Windows. */
        GERMAN_SPREADSHEET {
            @Override
            byte[] of(String name, String text) {
                String saved = isTable(name)
                        ? "Messung März;;\n;;\n" + table(text, ";", cell -> cell.replace('.', ',')) + ";;\n"
                        : name.matches(".*\\.(svm|mtx|txt)") ? text.replaceAll("(?<=\\d)\\.", ",") : text;
                return saved.replace("\n", "\r\n").getBytes(Charset.forName("windows-1252"));
            }
        },
        /** Tabs, quotes, columns in reverse under other names, and UTF-16. */
        UNICODE_EXPORT {
            @Override
            byte[] of(String name, String text) {
                String saved = !isTable(name)
                        ? text
                        : table(
                                keepsItsOrder(name) ? text : reversed(text),
                                "\t",
                                cell -> '"' + SYNONYMS.getOrDefault(cell, cell) + '"');
                return packed("gz", ("\uFEFF" + saved).getBytes(StandardCharsets.UTF_16LE));
            }
        },
        /** Runs of spaces, no-break ones at the ends of lines, a mark, old Mac line ends, and none after the last. */
        TYPED {
            @Override
            byte[] of(String name, String text) {
                String saved =
                        isTable(name) ? table(text, "   ", cell -> cell.contains(" ") ? '"' + cell + '"' : cell) : text;
                return packed(
                        "bzip2",
                        ("\uFEFF" + saved.strip().replace("\n", name.matches(".*(ml|json)") ? "\r" : "\u00A0\r\r"))
                                .getBytes(StandardCharsets.UTF_8));
            }
        },
        /** The index that pandas writes, and a column that no command knows. */
        DATA_FRAME {
            @Override
            byte[] of(String name, String text) {
                boolean extra = isTable(name) && !keepsItsOrder(name);
                return (extra
                                ? ","
                                        + text.strip()
                                                .replaceFirst("\n", ",remark\n")
                                                .replace("\n", "\n0,")
                                                .replaceAll("(?m)^(0,.*)$", "$1,\"a, b\"")
                                : text)
                        .getBytes(StandardCharsets.UTF_8);
            }
        };

        abstract byte[] of(String name, String text);
    }

    private static boolean isTable(String name) {
        return name.endsWith(".csv");
    }

    /** In these, every column means something. */
    private static boolean keepsItsOrder(String name) {
        return name.matches("(wide|square|examples)\\.csv");
    }

    private static String table(String text, String delimiter, UnaryOperator<String> spelling) {
        return text.lines()
                .map(line -> Stream.of(line.split(",")).map(spelling).collect(Collectors.joining(delimiter)) + "\n")
                .collect(Collectors.joining());
    }

    private static String reversed(String text) {
        return text.lines()
                .map(line ->
                        Stream.of(line.split(",")).reduce((a, b) -> b + "," + a).orElseThrow())
                .collect(Collectors.joining("\n"));
    }

    static byte[] packed(String codec, byte[] content) {
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        try (OutputStream output = new CompressorStreamFactory().createCompressorOutputStream(codec, bytes)) {
            output.write(content);
        } catch (IOException | CompressorException e) {
            throw new IllegalStateException(e);
        }
        return bytes.toByteArray();
    }

    static List<Job> jobs() {
        return Job.ALL;
    }

    @ParameterizedTest
    @MethodSource("jobs")
    void theResultIsThatOfTheCleanFiles(Job job) {
        String clean = run(job.arguments(name -> file(name, Job.text(name).strip())))
                .succeeded()
                .text(job.answer());
        for (Saved saved : Saved.values()) {
            Result result = run(job.arguments(name -> file(saved + "/" + name, saved.of(name, Job.text(name)))));
            assertThat(result.succeeded().text(job.answer())).as("%s", saved).isEqualTo(clean);
        }
    }

    @Test
    void theDecimalOptionSettlesFormatsThatAreNoTables() {
        List<Object> solve = List.of(
                "solve --objective norm --rhs 1 --matrix",
                file("A.mtx", "%%MatrixMarket matrix array real general", "1 1", "1,250"));
        run(solve).refused("A.mtx, line 3", "--decimal");
        assertThat(Csv.numbers(run(solve, "--decimal comma").succeeded().file("solution.csv"), "value", "index")
                        .get("1"))
                .isCloseTo(0.8, within(1e-6));
    }

    @Test
    void theDecimalOptionLeavesAFileThatShowsTheOtherMark() {
        Result result = run(
                "route --decimal comma --links", file("links.csv", "src;dst;weight", "A;B;1,500", "B;A;1"),
                "--matrix", file("matrix.csv", "src,dst,demand", "A,B,1.125", "B,A,0.5"));
        assertThat(result.succeeded().loads()).containsEntry("A_B", 1.125);
    }

    @Test
    void awkwardIdsReadBackFromOurOwnOutput() {
        List<String> ids = List.of(
                "=1+1",
                "# 1",
                "#",
                "-x",
                "@a",
                "a,b",
                "a;b",
                "say \"x\"",
                "it's",
                "two\nlines",
                "007",
                "7",
                "NA",
                "<b>",
                "src",
                "Total");
        UnaryOperator<String> quoted = id -> '"' + id.replace("\"", "\"\"") + '"';
        StringBuilder links = new StringBuilder("link,src,dst\n");
        StringBuilder matrix = new StringBuilder("src,dst,demand\n");
        for (int k = 0; k < ids.size(); k++) {
            String pair = quoted.apply(ids.get(k)) + "," + quoted.apply(ids.get((k + 1) % ids.size()));
            links.append(quoted.apply(ids.get(k)) + "," + pair + "\n");
            matrix.append(pair + "," + (k + 1) + "\n");
        }
        List<Object> network = List.of("--links", file("links.csv", links.toString()));

        Result routed = run("route", network, "--matrix", file("matrix.csv", matrix.toString()))
                .succeeded();
        Result estimated = run(
                        "estimate --noise 0 --tol 1e-9",
                        network,
                        "--loads",
                        routed.file("loads.csv"),
                        "--totals",
                        routed.file("totals.csv"))
                .succeeded();
        Result again =
                run("route", network, "--matrix", estimated.file("matrix.csv")).succeeded();

        assertThat(routed.loads())
                .hasSize(ids.size())
                .containsEntry("'=1+1", 1.0)
                .containsEntry("# 1", 2.0);
        assertThat(estimated.err()).doesNotContain("missing");
        assertThat(Csv.distance(again.loads(), routed.loads())).isLessThan(1e-8);
        assertThat(estimated.text("report.html")).contains("&lt;b&gt;").doesNotContain("<b>");
    }

    @Test
    void anUnnamedIndexOfDatesIsTheTime() {
        Path loads = file("loads.csv", ",A_B,B_A", "2024-03-13 10:00:00,5,3", "2024-03-13 10:05:00,6,4");
        Result result = run(
                        "estimate --model mmi --noise 0 --links",
                        file("links.csv", "src,dst", "A,B", "B,A"),
                        "--loads",
                        loads)
                .succeeded();
        assertThat(Csv.numbers(result.file("links.csv"), "measured", "time", "link"))
                .hasSize(4)
                .containsEntry("2024-03-13 10:00:00>A_B", 5.0)
                .containsEntry("2024-03-13 10:05:00>B_A", 4.0);
    }

    @Test
    void aFeatureMayBeTrueOrFalse() {
        Result result = run(
                        "fit --loss squared --tol 1e-12 --data",
                        file("flags.csv", "label,flag", "4,TRUE", "1,False", "4,true"))
                .succeeded();
        assertThat(Csv.distance(
                        Csv.numbers(result.file("coefficients.csv"), "weight", "feature"),
                        Map.of("flag", 3.0, "(intercept)", 1.0)))
                .isLessThan(1e-5);
    }
}
