package io.dualgap.formats.delimited;

import com.univocity.parsers.common.TextParsingException;
import com.univocity.parsers.csv.CsvParser;
import io.dualgap.InputException;
import io.dualgap.formats.file.InputFile;
import io.dualgap.formats.file.InputLimits;
import io.dualgap.formats.file.Lines;
import io.dualgap.formats.file.NumberStyle;
import io.dualgap.formats.table.Cursor;
import io.dualgap.formats.table.FilePart;
import io.dualgap.text.Ids;
import io.dualgap.text.Quoted;
import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;

/**
 * The rows of one text file. Unless that is a frame, it skips empty rows, comments, repeats of the header, and its
 * {@link NonDataRows}.
 */
final class TextCursor extends Cursor implements AutoCloseable {
    private final InputFile file;
    private final Dialect dialect;
    private final CsvParser parser;
    private final NonDataRows margins;
    private final long lastLine;

    /** The lines before those that the parser sees. */
    private final long skipped;

    /** Under headings such as 0 and 1, a row like them is data. */
    private final boolean headerMayRepeat;

    private Ids expected = new Ids();

    /** The row that was read to see whether a row of totals was the last. */
    private Optional<Row> ahead = Optional.empty();

    private boolean ended;
    private boolean annotated;
    private String[] cells = {};
    private long line;
    private long linesRead;

    private record Row(long line, List<String> cells) {}

    TextCursor(FilePart part, Dialect dialect) {
        super(dialect.header(), dialect.numbers(), part.places(), part.index());
        this.file = part.file();
        this.dialect = dialect;
        this.parser = dialect.parser();
        this.margins = new NonDataRows(dialect.header());
        this.headerMayRepeat = !header().names().stream().allMatch(NumberStyle::isPlain);
        this.line = dialect.headerLine();
        this.lastLine = part.lines().last();
        this.linesRead = part.lines().before();
        this.skipped = Math.max(linesRead, dialect.headerLine());
        try {
            // A title need not be valid CSV, so the parser never sees it.
            Lines lines = new Lines(file.from(part.lines().offset()), part.hadoop());
            while (linesRead < dialect.headerLine() && lines.next()) {
                linesRead++;
            }
            parser.beginParsing(lines.rest());
        } catch (IllegalStateException | TextParsingException e) {
            throw failure(e);
        }
    }

    @Override
    public boolean next() {
        if (ahead.isPresent()) {
            moveTo(ahead.get());
            ahead = Optional.empty();
        } else if (!advance()) {
            return false;
        }
        if (line > lastLine) {
            ended = true;
            return false;
        }
        if (file.isFrame()
                || dialect.square()
                || !margins.mayClose(cells)
                || expected.find(cells[NonDataRows.firstFilled(cells)]) != Ids.ABSENT) {
            return true;
        }
        Row total = new Row(line, List.of(cells));
        if (advance()) {
            ahead = Optional.of(new Row(line, List.of(cells)));
            moveTo(total);
        }
        return ahead.isPresent();
    }

    private void moveTo(Row row) {
        line = row.line;
        cells = row.cells.toArray(String[]::new);
    }

    private boolean advance() {
        while (!ended) {
            line = linesRead + 1;
            String[] parsed;
            try {
                parsed = parser.parseNext();
            } catch (TextParsingException e) {
                throw failure(e);
            }
            if (parsed == null) {
                break;
            }
            linesRead = skipped + parser.getContext().currentLine();
            cells = dialect.delimiter().tidy(parsed);
            if (file.isFrame() || isData()) {
                return true;
            }
        }
        ended = true;
        return false;
    }

    private boolean isData() {
        int width = cells.length;
        while (width > 0 && cells[width - 1].isEmpty()) {
            width--;
        }
        if (width == 0 && header().size() == 1) {
            return isQuoted();
        } else if (width == 0
                || isComment(width)
                || isAnnotationOrHeader()
                || Arrays.asList(cells).equals(dialect.units())) {
            return false;
        }
        if (width > header().size()) {
            throw error(width + " cells, but the header has " + header().size());
        }
        if (linesRead > line && width < header().size() && cells[width - 1].indexOf('\n') >= 0) {
            throw error("a quote is opened and never closed");
        }
        return dialect.square() || !margins.isSummary(cells);
    }

    /** A quoted cell is data, whatever it begins with. */
    private boolean isComment(int width) {
        return cells[0].startsWith("#")
                && (width == 1 || cells[0].length() == 1 || cells[0].charAt(1) == ' ')
                && !isQuoted();
    }

    private boolean isQuoted() {
        return String.valueOf(parser.getContext().currentParsedContent())
                .stripLeading()
                .startsWith("\"");
    }

    /** InfluxDB writes annotations and a header above each of its tables, and above an error. */
    private boolean isAnnotationOrHeader() {
        boolean isHeader = headerMayRepeat && Arrays.asList(cells).equals(header().names());
        boolean mustBeHeader = annotated;
        annotated = Dialect.isAnnotation(cells[0]);
        if (mustBeHeader && !annotated && !isHeader) {
            throw error("a table with other columns begins: " + Quoted.list(List.of(cells))
                    + "; export the same columns throughout");
        }
        return annotated || isHeader;
    }

    @Override
    public void expect(Ids ids) {
        expected = ids;
    }

    @Override
    public String unit(int column) {
        String below = column < dialect.units().size() ? dialect.units().get(column) : "";
        if (!isMissing(below) && !below.startsWith("--")) {
            return below.replaceAll("^[(\\[] *| *[)\\]]$", "");
        }
        return super.unit(column).isEmpty() ? dialect.titleUnit() : super.unit(column);
    }

    private InputException failure(Exception e) {
        for (Throwable cause = e; cause != null; cause = cause.getCause()) {
            if (cause instanceof IOException io) {
                return file.unreadable(io);
            } else if (cause instanceof InputException located) {
                return located;
            }
        }
        return error("too many cells, or a cell of over " + InputLimits.CELL + " characters; is a quote left open?");
    }

    @Override
    public String text(int column) {
        return column >= 0 && column < cells.length ? cells[column] : "";
    }

    @Override
    protected long row() {
        return line;
    }

    @Override
    public void close() {
        parser.stopParsing();
    }
}
