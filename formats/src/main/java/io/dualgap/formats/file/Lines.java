package io.dualgap.formats.file;

import io.dualgap.InputException;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.Reader;
import org.apache.commons.io.IOUtils;
import org.apache.hadoop.conf.Configuration;

/** Walks the decoded lines of a small or sequential file. {@link ByteLines} is for the large ones. */
public final class Lines implements AutoCloseable {
    private final InputFile file;
    private final BufferedReader reader;
    private String text = "";
    private long number;

    public Lines(InputFile file, Configuration hadoop) {
        this.file = file;
        try {
            this.reader = new BufferedReader(file.text(hadoop));
        } catch (IOException e) {
            throw file.unreadable(e);
        }
    }

    public boolean next() {
        try {
            String line = reader.readLine();
            if (line != null) {
                text = line;
                number++;
            }
            return line != null;
        } catch (IOException e) {
            throw file.unreadable(e);
        }
    }

    /** Moves to the next line that is neither blank nor a comment, which begins with one of the marks. */
    public boolean nextContent(String commentMarks) {
        while (next()) {
            String content = text();
            if (!content.isEmpty() && commentMarks.indexOf(content.charAt(0)) < 0) {
                return true;
            }
        }
        return false;
    }

    /** The line without the blanks at its ends. */
    public String text() {
        return Whitespace.trim(text);
    }

    public String whole() {
        return text;
    }

    /** All that follows the current line. */
    public Reader rest() {
        return reader;
    }

    /** From 1, also before the first line is read. */
    public long number() {
        return Math.max(1, number);
    }

    public InputException error(String cause) {
        return file.error(number(), cause);
    }

    @Override
    public void close() {
        IOUtils.closeQuietly(reader);
    }
}
