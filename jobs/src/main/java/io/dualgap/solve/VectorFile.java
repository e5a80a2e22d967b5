package io.dualgap.solve;

import io.dualgap.InputException;
import io.dualgap.ReadOptions;
import io.dualgap.io.InputFile;
import io.dualgap.io.NumberStyle;
import io.dualgap.io.Quoted;
import io.dualgap.methods.linalg.Entries;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.Iterator;
import java.util.List;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.DoubleStream;
import org.apache.hadoop.conf.Configuration;

/**
 * Reads a vector on the driver: one number a line, perhaps under a heading; a Matrix Market vector; or the
 * {@code index,value} that {@code solve} writes.
 */
final class VectorFile {
    private static final Pattern INFINITE = Pattern.compile("(?i)([+-]?)inf(inity)?");
    private static final Pattern NUMERIC = Pattern.compile("(?i)[+-]?(\\.?\\d.*|inf(inity)?|nan)");
    private static final Pattern INDEXED = Pattern.compile("(?i)\"?index\"?\\s*([,;\t])\\s*\"?value\"?");

    private final InputFile file;
    private final NumberStyle style;
    private final boolean mayBeInfinite;
    private long line;

    private VectorFile(InputFile file, ReadOptions options, boolean mayBeInfinite, Configuration hadoop) {
        this.file = file;
        this.style = NumberStyle.of(
                file.head(hadoop, 1 << 14)
                        .lines()
                        .map(String::strip)
                        .filter(text -> NUMERIC.matcher(text).matches())
                        .toList(),
                options);
        this.mayBeInfinite = mayBeInfinite;
    }

    /** The one number that an option gives for every entry, if it is no file's name. */
    static Optional<Double> constant(String text) {
        Matcher infinite = INFINITE.matcher(text);
        if (infinite.matches()) {
            return Optional.of(infinite.group(1).equals("-") ? Double.NEGATIVE_INFINITY : Double.POSITIVE_INFINITY);
        }
        return text.matches("[+-]?(\\d+\\.?\\d*|\\.\\d+)([eE][+-]?\\d+)?")
                ? Optional.of(Double.parseDouble(text))
                : Optional.empty();
    }

    static double[] read(String path, Configuration hadoop, ReadOptions options, boolean mayBeInfinite) {
        List<InputFile> files = InputFile.matching(path, hadoop);
        InputException.require(files.size() == 1, path + ": a vector is one file");
        VectorFile reader = new VectorFile(files.get(0), options, mayBeInfinite, hadoop);
        MarketHeader header = MarketHeader.begins(reader.file, hadoop) ? MarketHeader.read(reader.file, hadoop) : null;
        try (BufferedReader text = new BufferedReader(reader.file.text(hadoop))) {
            Iterator<String> lines =
                    text.lines().map(each -> reader.counted(each).strip()).iterator();
            return header == null ? reader.plain(lines) : reader.market(lines, header);
        } catch (IOException | UncheckedIOException e) {
            throw reader.file.unreadable(e);
        }
    }

    private String counted(String text) {
        line++;
        return text;
    }

    private static boolean isData(String text) {
        return !text.isEmpty() && !text.startsWith("#") && !text.startsWith("%");
    }

    private double[] plain(Iterator<String> lines) {
        DoubleStream.Builder values = DoubleStream.builder();
        String delimiter = "";
        boolean first = true;
        for (long count = 0; lines.hasNext(); ) {
            String text = lines.next();
            Matcher indexed = INDEXED.matcher(first ? text : "");
            if (indexed.matches()) {
                delimiter = indexed.group(1);
            } else if (isData(text) && (!first || NUMERIC.matcher(text).matches())) {
                String prefix = delimiter.isEmpty() ? "" : ++count + delimiter;
                if (!text.startsWith(prefix)) {
                    throw file.error(line, "expected the index " + count);
                }
                values.add(number(
                        text.substring(prefix.length()).strip(), delimiter.equals(",") ? NumberStyle.POINT : style));
            }
            first &= !isData(text);
        }
        return values.build().toArray();
    }

    private double[] market(Iterator<String> lines, MarketHeader header) {
        if (Math.min(header.rows(), header.columns()) != 1) {
            throw file.error(header.lines(), "a vector has one column or one row");
        }
        Entries entries = new Entries();
        int size = Math.max(header.rows(), header.columns());
        int count = 0;
        while (lines.hasNext()) {
            String text = lines.next();
            if (line > header.lines() && isData(text)) {
                String[] words = text.split("\\s+", -1);
                double index = header.array()
                        ? count + 1
                        : number(words[header.rows() == 1 ? Math.min(1, words.length - 1) : 0], NumberStyle.POINT);
                if (words.length != (header.array() ? 1 : header.pattern() ? 2 : 3) || index < 1 || index > size) {
                    throw file.error(line, "this is no entry of a vector of " + size);
                }
                entries.add(
                        (int) index - 1, 0, header.pattern() ? 1 : number(words[words.length - 1], NumberStyle.POINT));
                count++;
            }
        }
        if (count != header.entries()) {
            throw file.error(
                    header.lines(), "the size promises " + header.entries() + " entries, but the file has " + count);
        }
        double[] vector = new double[size];
        entries.forEach((index, column, value) -> vector[index] += value);
        return vector;
    }

    private double number(String text, NumberStyle numbers) {
        try {
            return mayBeInfinite && INFINITE.matcher(text).matches()
                    ? constant(text).orElseThrow()
                    : numbers.parse(text);
        } catch (NumberFormatException e) {
            throw file.error(line, Quoted.text(text) + " " + e.getMessage());
        }
    }
}
