package io.dualgap.report;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.dualgap.CommandTest;
import io.dualgap.Result;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.TimeUnit;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Opens reports in headless Chromium, which is found on the PATH or by the variable CHROMIUM. */
class BrowserSlowIT extends CommandTest {
    /** Appended to a copy of the page, to say what the browser made of it. */
    private static final String PROBE = """
        <script>addEventListener('load', () => {
          const all = selector => [...document.querySelectorAll(selector)];
          const drawn = svg => [...svg.querySelectorAll('path:not(.grid)')]
            .some(path => path.getBoundingClientRect().width > 10);
          document.title = JSON.stringify({
            drawings: all('section').filter(s => s.querySelector('svg') && drawn(s.querySelector('svg')))
              .map(s => s.querySelector('h2').textContent),
            overflow: document.documentElement.scrollWidth - innerWidth,
            fetched: performance.getEntriesByType('resource').length + all('[src], [href]').length,
            injected: all('b').length,
            shown: document.body.innerText.includes('<b>')});
        });</script>
        """;

    private JsonNode open(Result result, int width) throws IOException, InterruptedException {
        Path page = file("page.html", result.succeeded().text("report.html") + PROBE);
        Path dom = work.resolve("dom.html");
        List<String> command = words(List.of(
                        Path.of(Objects.requireNonNullElse(System.getenv("CHROMIUM"), "chromium")),
                        "--headless --disable-gpu --disable-quic --no-first-run --disable-background-networking",
                        "--disable-component-update --disable-sync --dump-dom --window-size=" + width + ",900",
                        new StringBuilder("--host-resolver-rules=MAP * ~NOTFOUND"),
                        new StringBuilder("--user-data-dir=" + work.resolve("profile")),
                        System.getProperty("user.name").equals("root") ? "--no-sandbox" : "",
                        page.toUri()))
                .toList();
        Process browser = new ProcessBuilder(command)
                .redirectOutput(dom.toFile())
                .redirectError(ProcessBuilder.Redirect.DISCARD)
                .start();
        try {
            assertThat(browser.waitFor(2, TimeUnit.MINUTES)).isTrue();
        } finally {
            browser.destroy();
        }
        Matcher title = Pattern.compile("<title>(.*?)</title>").matcher(Files.readString(dom));
        assertThat(title.find()).isTrue();
        return new ObjectMapper().readTree(title.group(1));
    }

    @ParameterizedTest
    @ValueSource(ints = {500, 1300})
    void aSeriesIsDrawnOfflineAndNamesStayText(int width) throws IOException, InterruptedException {
        Result result = run(
                "estimate --links",
                file("links.csv", "link,src,dst,capacity", "<b>,<b>,=1+1,100", "bc,=1+1,C,100", "ca,C,<b>,50"),
                "--loads",
                file("loads.csv", "time,<b>,bc,ca", "1,10,20,5", "2,9e9,25,7", "3,70,22,30"));

        JsonNode page = open(result, width);

        assertThat(page.get("drawings"))
                .extracting(JsonNode::asText)
                .contains("Traffic matrix", "Top pairs over time", "Utilisation", "Measured against fitted loads");
        assertThat(page.get("overflow").asInt()).isLessThanOrEqualTo(0);
        assertThat(page.get("fetched").asInt()).isZero();
        assertThat(page.get("injected").asInt()).isZero();
        assertThat(page.get("shown").asBoolean()).isTrue();
    }

    @Test
    void aLargeNetworkGivesASmallPage() throws IOException, InterruptedException {
        Result result = run(
                "estimate --format none",
                readingsIn(run("generate network --nodes 700 --no-truth")
                        .succeeded()
                        .folder()));

        assertThat(open(result, 1300).get("drawings"))
                .extracting(JsonNode::asText)
                .contains("Traffic matrix", "Utilisation", "Convergence");
        assertThat(result.text("report.html")).hasSizeLessThan(300_000).contains("32 busiest of 700");
    }
}
