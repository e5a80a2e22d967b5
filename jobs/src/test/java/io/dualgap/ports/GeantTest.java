package io.dualgap.ports;

import static org.assertj.core.api.Assertions.assertThat;

import io.dualgap.CommandTest;
import io.dualgap.Csv;
import io.dualgap.ReferenceData;
import io.dualgap.Result;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.concurrent.TimeUnit;
import java.util.stream.Collectors;

/** A week of GEANT, as a real monitoring tool keeps it. */
abstract class GeantTest extends CommandTest {
    /** That from the clean tables, which is worked out once. */
    private static double cleanError;

    /** Runs one of the tool's programs to its end, and returns what it printed. */
    String tool(Path input, Object... command) throws IOException, InterruptedException {
        Path log = work.resolve("tool.log");
        Process process = new ProcessBuilder(words(List.of(command)).toList())
                .redirectInput(input.toFile())
                .redirectErrorStream(true)
                .redirectOutput(log.toFile())
                .start();
        try {
            assertThat(process.waitFor(2, TimeUnit.MINUTES)).isTrue();
        } finally {
            process.destroyForcibly();
        }
        assertThat(process.exitValue()).as(Files.readString(log)).isZero();
        return Files.readString(log);
    }

    /** Estimates from the tool's readings, and holds the error to 1.1 times that from the clean tables. */
    Result nearlyAsTrue(PortTraffic traffic, Object... readings) {
        Path truth = file(
                "truth.csv",
                "time,src,dst,demand",
                Csv.rows(ReferenceData.path("geant/week1/truth.csv.gz")).stream()
                        .map(row -> String.join(",", row.get("time"), row.get("src"), row.get("dst")) + ","
                                + 1e6 * Double.parseDouble(row.get("demand")))
                        .collect(Collectors.joining("\n")));
        List<Object> common =
                List.of("estimate --format none --links", file("links.csv", traffic.links()), "--truth", truth);
        if (cleanError == 0) {
            cleanError = run(
                            common,
                            "--loads",
                            file("loads.csv", traffic.byLink()),
                            "--totals",
                            file("totals.csv", traffic.totals()))
                    .succeeded()
                    .figure("nmae");
        }
        Result result = run(common, List.of(readings)).succeeded();
        System.out.printf(
                Locale.ROOT, "%s: %.4f, clean %.4f%n", getClass().getSimpleName(), result.figure("nmae"), cleanError);
        assertThat(result.figure("slots")).isEqualTo(traffic.slots);
        assertThat(result.figure("nmae")).as(result.err()).isLessThan(1.1 * cleanError);
        return result;
    }
}
