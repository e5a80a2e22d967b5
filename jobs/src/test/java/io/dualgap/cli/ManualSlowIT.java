package io.dualgap.cli;

import static org.assertj.core.api.Assertions.assertThat;

import io.dualgap.Manual;
import io.dualgap.ProcessTest;
import io.dualgap.Result;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

/** Runs each page's shell blocks as a reader would, in order and in one folder. */
class ManualSlowIT extends ProcessTest {
    /** The build is what runs this test, and the benchmarks take hours. */
    private static String commands(Path page) throws IOException {
        return String.join("", Manual.blocks(page, "sh")).replaceAll("(?m)^(mvn|scripts/benchmark) .*\\n", "");
    }

    static Stream<Arguments> pages() throws IOException {
        List<Arguments> pages = new ArrayList<>();
        for (Path page : Manual.pages()) {
            if (!commands(page).isBlank()) {
                pages.add(Arguments.of(page.getFileName(), commands(page)));
            }
        }
        return pages.stream();
    }

    @ParameterizedTest(name = "{0}")
    @MethodSource("pages")
    void everyCommandSucceeds(Path page, String commands) throws Exception {
        for (String folder : List.of("scripts", "conf", "examples")) {
            Files.createSymbolicLink(work.resolve(folder), HOME.resolve(folder));
        }
        Result result = finish(start("bash -e", Files.writeString(work.resolve(page + ".sh"), commands)), "");
        assertThat(result.succeeded().out()).contains("report.html");
    }
}
