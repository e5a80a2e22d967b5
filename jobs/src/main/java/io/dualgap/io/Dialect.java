package io.dualgap.io;

import com.univocity.parsers.common.TextParsingException;
import com.univocity.parsers.csv.CsvParser;
import com.univocity.parsers.csv.CsvParserSettings;
import io.dualgap.InputException;
import io.dualgap.ReadOptions;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import org.apache.hadoop.conf.Configuration;

/**
 * How a text table is written, as its first lines show.
 *
 * @param delimiter a space stands for any run of spaces
 * @param headerLine the header's line, from 1
 */
record Dialect(char delimiter, int headerLine, Header header, NumberStyle numbers) implements Serializable {
    /** How much text is examined. The header must end within it. */
    static final int SAMPLE_CHARACTERS = 1 << 23;

    private static final int MAX_TITLE_LINES = 50;
    private static final int SAMPLE_LINES = 500;
    private static final int SAMPLE_CELLS = 5000;
    private static final int SPARE_COLUMNS = 1024;

    static Dialect detect(InputFile file, Configuration hadoop, Layout layout, ReadOptions options) {
        String head = file.head(hadoop, 1 << 16);
        if (head.length() == 1 << 16 && head.lines().count() < 10) {
            head = file.head(hadoop, SAMPLE_CHARACTERS);
        }
        if (head.startsWith("PK\3\4") || head.indexOf('\0') >= 0) {
            throw file.error(1, "this is not a text table; save a spreadsheet as CSV, and unpack an archive");
        }
        List<String> lines = head.lines().limit(SAMPLE_LINES).toList();
        // Spaces come last, because a title has them too.
        for (List<Character> delimiters : List.of(List.of(',', ';', '\t', '|'), List.of(' '))) {
            for (int line = 0; line < Math.min(lines.size(), MAX_TITLE_LINES); line++) {
                for (char delimiter : delimiters) {
                    Header header = new Header(split(lines.get(line), delimiter));
                    if (header.size() > 1 && layout.test().accepts(header)) {
                        List<String> body = lines.subList(line + 1, lines.size());
                        return new Dialect(delimiter, line + 1, header, numberStyle(body, delimiter, options));
                    }
                }
            }
        }
        throw noHeader(file, lines, layout);
    }

    private static NumberStyle numberStyle(List<String> body, char delimiter, ReadOptions options) {
        List<String> cells = new ArrayList<>();
        for (int line = 0; line < body.size() && cells.size() < SAMPLE_CELLS; line++) {
            if (body.get(line).indexOf('.') >= 0 || body.get(line).indexOf(delimiter == ',' ? '"' : ',') >= 0) {
                cells.addAll(split(body.get(line), delimiter));
            }
        }
        return NumberStyle.of(cells, options);
    }

    private static InputException noHeader(InputFile file, List<String> lines, Layout layout) {
        for (int line = 0; line < lines.size(); line++) {
            String text = lines.get(line);
            if (!text.isBlank()) {
                char delimiter = text.contains("\t") ? '\t' : text.contains(";") ? ';' : ',';
                return layout.mismatch(file.name() + ", line " + (line + 1), new Header(split(text, delimiter)));
            }
        }
        return file.error(1, "the file is empty; expected the columns " + layout.description());
    }

    private static List<String> split(String line, char delimiter) {
        int columns = (int) line.chars().filter(c -> c == delimiter).count() + 2;
        try {
            String[] cells = parser(delimiter, columns, 1024).parseLine(line);
            return cells == null ? List.of() : List.of(tidy(cells, delimiter));
        } catch (TextParsingException notATable) {
            return List.of();
        }
    }

    CsvParser parser() {
        return parser(delimiter, (delimiter == ' ' ? 64 : 1) * header.size() + SPARE_COLUMNS, 1 << 16);
    }

    private static CsvParser parser(char delimiter, int maxColumns, int buffer) {
        CsvParserSettings settings = new CsvParserSettings();
        settings.getFormat().setDelimiter(delimiter);
        settings.getFormat().setLineSeparator("\n");
        settings.setCommentProcessingEnabled(false);
        settings.setSkipEmptyLines(false);
        settings.setReadInputOnSeparateThread(false);
        settings.setInputBufferSize(buffer);
        settings.setMaxCharsPerColumn(Table.MAX_CELL_CHARACTERS);
        settings.setMaxColumns(maxColumns);
        settings.setEmptyValue("");
        return new CsvParser(settings);
    }

    /** Trims the cells, and drops the empty ones that a run of spaces makes. */
    static String[] tidy(String[] parsed, char delimiter) {
        String[] cells = delimiter == ' '
                ? Arrays.stream(parsed).filter(Objects::nonNull).toArray(String[]::new)
                : parsed;
        for (int i = 0; i < cells.length; i++) {
            cells[i] = cells[i] == null ? "" : SpreadsheetText.restore(trim(cells[i]));
        }
        return cells;
    }

    private static String trim(String cell) {
        int start = 0;
        int end = cell.length();
        while (start < end && isBlank(cell.charAt(start))) {
            start++;
        }
        while (end > start && isBlank(cell.charAt(end - 1))) {
            end--;
        }
        return cell.substring(start, end);
    }

    private static boolean isBlank(char c) {
        return c <= ' ' || c == '\u00A0' || c == '\u200B';
    }
}
