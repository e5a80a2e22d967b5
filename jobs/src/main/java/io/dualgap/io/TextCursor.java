package io.dualgap.io;

import com.univocity.parsers.common.TextParsingException;
import com.univocity.parsers.csv.CsvParser;
import io.dualgap.InputException;
import java.io.BufferedReader;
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
            BufferedReader reader = new BufferedReader(file.text(hadoop));
            while (linesRead < dialect.headerLine() && reader.readLine() != null) {
                linesRead++;
            }
            parser.beginParsing(reader);
        } catch (IOException | IllegalStateException | TextParsingException e) {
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
            cells = Dialect.tidy(parsed, dialect.delimiter());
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

    private boolean isComment(int width) {
        return cells[0].startsWith("#") && (width == 1 || cells[0].length() == 1 || cells[0].charAt(1) == ' ');
    }

    private boolean isHeader() {
        return cells[0].equals(header().names().get(0)) && Arrays.asList(cells).equals(header().names());
    }

    private InputException failure(Exception e) {
        for (Throwable cause = e; cause != null; cause = cause.getCause()) {
            if (cause instanceof IOException io) {
                return file.unreadable(io);
            }
        }
        return error("too many cells, or a cell of over " + Table.MAX_CELL_CHARACTERS
                + " characters; is a quote left open?");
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
