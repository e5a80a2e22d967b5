package io.dualgap.formats.delimited;

import com.univocity.parsers.common.TextParsingException;
import com.univocity.parsers.csv.CsvParser;
import com.univocity.parsers.csv.CsvParserSettings;
import io.dualgap.formats.file.InputLimits;
import io.dualgap.formats.file.Whitespace;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;

/** What parts the cells of a text table, and how a line is cut at it. */
public enum Delimiter {
    COMMA(','),
    SEMICOLON(';'),
    TAB('\t'),
    BAR('|'),
    /** Any run of them. */
    SPACES(' ');

    /** Spaces come in a second round, because a title has them too. */
    static final List<List<Delimiter>> IN_ORDER_OF_TRIAL =
            List.of(List.of(COMMA, SEMICOLON, TAB, BAR), List.of(SPACES));

    private final char character;

    Delimiter(char character) {
        this.character = character;
    }

    /** The one to show a line by, in an error. */
    static Delimiter likeliest(String line) {
        return Stream.of(TAB, SEMICOLON, COMMA, BAR, SPACES)
                .filter(each -> each.count(line) > 0)
                .findFirst()
                .orElse(COMMA);
    }

    char character() {
        return character;
    }

    int count(String line) {
        return (int) line.chars().filter(c -> c == character).count();
    }

    /** A line's cells, or none if it is beyond the limits. */
    public List<String> split(String line) {
        try {
            String[] cells = parser(
                            Math.min(count(line) + 2, InputLimits.COLUMNS + 1),
                            Math.min(line.length() + 2, InputLimits.CELL),
                            1024)
                    .parseLine(line);
            return cells == null ? List.of() : List.of(tidy(cells));
        } catch (TextParsingException notATable) {
            return List.of();
        }
    }

    /** A parser allocates room for its longest cell at once. */
    CsvParser parser(int maxColumns, int longestCell, int buffer) {
        CsvParserSettings settings = new CsvParserSettings();
        settings.getFormat().setDelimiter(character);
        settings.getFormat().setLineSeparator("\n");
        settings.setCommentProcessingEnabled(false);
        settings.setSkipEmptyLines(false);
        settings.setReadInputOnSeparateThread(false);
        settings.setInputBufferSize(buffer);
        settings.setMaxCharsPerColumn(longestCell);
        settings.setMaxColumns(maxColumns);
        settings.setErrorContentLength(0);
        settings.setEmptyValue("");
        return new CsvParser(settings);
    }

    /** Trims the cells, and drops the empty ones that a run of spaces makes. */
    String[] tidy(String[] parsed) {
        String[] cells =
                this == SPACES ? Arrays.stream(parsed).filter(Objects::nonNull).toArray(String[]::new) : parsed;
        for (int i = 0; i < cells.length; i++) {
            cells[i] = cells[i] == null ? "" : SpreadsheetText.restore(Whitespace.trim(cells[i]));
        }
        return cells;
    }
}
