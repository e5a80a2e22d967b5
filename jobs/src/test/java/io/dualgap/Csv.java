package io.dualgap;

import com.univocity.parsers.csv.CsvParser;
import com.univocity.parsers.csv.CsvParserSettings;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import java.util.zip.GZIPInputStream;

/** Reads results without the product's own reader. */
public final class Csv {
    private Csv() {}

    public static List<Map<String, String>> rows(Path file) {
        CsvParserSettings settings = new CsvParserSettings();
        settings.setHeaderExtractionEnabled(true);
        settings.setNullValue("");
        try (InputStream raw = Files.newInputStream(file)) {
            InputStream input = file.toString().endsWith(".gz") ? new GZIPInputStream(raw) : raw;
            return new CsvParser(settings)
                    .parseAllRecords(input, StandardCharsets.UTF_8).stream()
                            .map(row -> row.toFieldMap())
                            .toList();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** One column's numbers, keyed by other columns joined with "&gt;". */
    public static Map<String, Double> numbers(Path file, String value, String... keys) {
        return rows(file).stream()
                .collect(Collectors.toMap(
                        row -> Arrays.stream(keys).map(row::get).collect(Collectors.joining(">")),
                        row -> Double.parseDouble(row.get(value))));
    }

    /** Σ |a − b| / Σ |b|, where an absent key is zero. */
    public static double distance(Map<String, Double> a, Map<String, Double> b) {
        double difference = Stream.concat(a.keySet().stream(), b.keySet().stream())
                .distinct()
                .mapToDouble(key -> Math.abs(a.getOrDefault(key, 0.0) - b.getOrDefault(key, 0.0)))
                .sum();
        return difference / b.values().stream().mapToDouble(Math::abs).sum();
    }
}
