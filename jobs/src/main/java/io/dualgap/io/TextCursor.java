package io.dualgap.io;

import com.univocity.parsers.common.TextParsingException;
import com.univocity.parsers.csv.CsvParser;
import io.dualgap.InputException;
import java.io.IOException;
import java.util.Arrays;
import org.apache.hadoop.conf.Configuration;

/** The rows of one text file. It skips empty rows, comments and repeats of the header. */
final class TextCursor extends Cursor implements AutoCloseable {
    private final InputFile file;
    private final Dialect dialect;
    private final CsvParser parser;
    private String[] cells = {};
    private long line;
    private long linesRead;

    TextCursor(InputFile file, Configuration hadoop, Dialect dialect, Places places, int part) {
        super(dialect.header(), dialect.numbers(), places, part);
        this.file = file;
        this.dialect = dialect;
        this.parser = dialect.parser();
        this.line = dialect.headerLine();
        try {
            // A title need not be valid CSV, so the parser never sees it.
            Lines lines = new Lines(file, hadoop);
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
        while (true) {
            line = linesRead + 1;
            String[] parsed;
            try {
                parsed = parser.parseNext();
            } catch (TextParsingException e) {
                throw failure(e);
            }
            if (parsed == null) {
                return false;
            }
            linesRead = dialect.headerLine() + parser.getContext().currentLine();
            cells = dialect.delimiter().tidy(parsed);
            if (isData()) {
                return true;
            }
        }
    }

    private boolean isData() {
        int width = cells.length;
        while (width > 0 && cells[width - 1].isEmpty()) {
            width--;
        }
        if (width == 0 || isComment(width) || isHeader()) {
            return false;
        }
        if (width > header().size()) {
            throw error(width + " cells, but the header has " + header().size());
        }
        if (linesRead > line && width < header().size() && cells[width - 1].indexOf('\n') >= 0) {
            throw error("a quote is opened and never closed");
        }
        return true;
    }

    /** A quoted cell is data, whatever it begins with. */
    private boolean isComment(int width) {
        return cells[0].startsWith("#")
                && (width == 1 || cells[0].length() == 1 || cells[0].charAt(1) == ' ')
                && !String.valueOf(parser.getContext().currentParsedContent())
                        .stripLeading()
                        .startsWith("\"");
    }

    private boolean isHeader() {
        return cells[0].equals(header().names().get(0)) && Arrays.asList(cells).equals(header().names());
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
    long row() {
        return line;
    }

    @Override
    public void close() {
        parser.stopParsing();
    }
}
