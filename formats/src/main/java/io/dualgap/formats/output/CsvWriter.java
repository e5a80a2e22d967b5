package io.dualgap.formats.output;

import io.dualgap.formats.delimited.SpreadsheetText;
import io.dualgap.text.Figures;
import io.dualgap.text.Ids;
import java.io.Closeable;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.charset.StandardCharsets;
import java.util.Iterator;
import java.util.List;
import java.util.Objects;
import org.apache.spark.sql.Row;

/** Writes CSV in UTF-8. Numbers read back exactly, and users' text stays text in a spreadsheet. */
final class CsvWriter implements Closeable {
    private static final int BUFFER = 1 << 16;

    private final OutputStream output;
    private byte[] buffer = new byte[BUFFER];
    private int filled;

    CsvWriter(OutputStream output) {
        this.output = output;
    }

    /** Writes a row. A string is users' text; null and NaN are empty; anything else is written as it prints. */
    void write(Row row) throws IOException {
        for (int i = 0; i < row.size(); i++) {
            Object cell = row.get(i);
            if (cell instanceof Double number) {
                put(number);
            } else if (cell instanceof String text) {
                put(cell(text));
            } else {
                put(Objects.toString(cell, "").getBytes(StandardCharsets.UTF_8));
            }
        }
        endRow();
    }

    /** Writes the rows of a {@link ColumnTable}. Each name is encoded once. */
    void write(Iterator<ColumnBatch> batches, List<Ids> names) throws IOException {
        byte[][][] cells = names.stream()
                .map(ids -> ids.names().stream().map(CsvWriter::cell).toArray(byte[][]::new))
                .toArray(byte[][][]::new);
        while (batches.hasNext()) {
            ColumnBatch batch = batches.next();
            for (int row = 0; row < batch.size(); row++) {
                write(batch, row, cells);
            }
        }
    }

    private void write(ColumnBatch batch, int row, byte[][][] cells) throws IOException {
        for (int column = 0; column < cells.length; column++) {
            put(cells[column][batch.text(column, row)]);
        }
        for (double[] numbers : batch.numbers()) {
            put(numbers[row]);
        }
        endRow();
    }

    private static byte[] cell(String text) {
        return SpreadsheetText.cell(text).getBytes(StandardCharsets.UTF_8);
    }

    private void put(double number) throws IOException {
        put((Double.isNaN(number) ? "" : Figures.exact(number)).getBytes(StandardCharsets.ISO_8859_1));
    }

    /** Every cell is followed by a comma, until the row ends. */
    private void put(byte[] cell) throws IOException {
        if (filled + cell.length >= buffer.length) {
            flush();
            buffer = cell.length < buffer.length ? buffer : new byte[cell.length + 1];
        }
        System.arraycopy(cell, 0, buffer, filled, cell.length);
        filled += cell.length;
        buffer[filled++] = ',';
    }

    private void endRow() {
        buffer[filled - 1] = '\n';
    }

    private void flush() throws IOException {
        output.write(buffer, 0, filled);
        filled = 0;
    }

    @Override
    public void close() throws IOException {
        try (output) {
            flush();
        }
    }
}
