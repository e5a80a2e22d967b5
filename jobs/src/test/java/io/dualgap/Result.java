package io.dualgap;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;

/** What a command left behind. */
public record Result(int status, String out, String err, Path folder) {
    public Result succeeded() {
        assertThat(status).as("exit status, with %s%s", out, err).isZero();
        return this;
    }

    /** Exit status 2 with one line that has all the fragments, and no result folder. */
    public void refused(String... fragments) {
        assertThat(status).as("exit status, with %s%s", out, err).isEqualTo(2);
        assertThat(err).contains(fragments).hasLineCount(1);
        assertThat(folder).doesNotExist();
    }

    public Path file(String name) {
        return folder.resolve(name);
    }

    public String text(String name) {
        try {
            return Files.readString(file(name));
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    public JsonNode summary() {
        try {
            return new ObjectMapper().readTree(text("summary.json"));
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    public double figure(String name) {
        assertThat(summary().path(name).isNumber())
                .as("%s in %s", name, summary())
                .isTrue();
        return summary().get(name).asDouble();
    }

    /** A snapshot's demands, keyed "src&gt;dst". */
    public Map<String, Double> matrix() {
        return Csv.numbers(file("matrix.csv"), "demand", "src", "dst");
    }

    public Map<String, Double> loads() {
        return Csv.numbers(file("loads.csv"), "load", "link");
    }
}
