package io.dualgap.formats.output;

import io.dualgap.formats.delimited.SpreadsheetText;
import io.dualgap.text.Figures;
import java.io.Closeable;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.charset.StandardCharsets;
import org.apache.spark.sql.Row;

/** Writes CSV in UTF-8. Numbers read back exactly, and users' text stays text in a spreadsheet. */
final class CsvWriter implements Closeable {
    private static final int FLUSH_AT = 1 << 15;

    private final OutputStream output;
    private final StringBuilder buffer = new StringBuilder();

    CsvWriter(OutputStream output) {
        this.output = output;
    }

    /** Writes a row. A string is users' text; null and NaN are empty; anything else is written as it prints. */
    void write(Row row) throws IOException {
        for (int i = 0; i < row.size(); i++) {
            if (i > 0) {
                buffer.append(',');
            }
            Object cell = row.get(i);
            if (cell instanceof Double number) {
                buffer.append(number.isNaN() ? "" : Figures.exact(number));
            } else if (cell instanceof String text) {
                buffer.append(SpreadsheetText.cell(text));
            } else if (cell != null) {
                buffer.append(cell);
            }
        }
        if (buffer.append('\n').length() >= FLUSH_AT) {
            flush();
        }
    }

    void flush() throws IOException {
        output.write(buffer.toString().getBytes(StandardCharsets.UTF_8));
        buffer.setLength(0);
    }

    @Override
    public void close() throws IOException {
        try (output) {
            flush();
        }
    }
}
