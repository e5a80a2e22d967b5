package io.dualgap.formats.workbook;

import io.dualgap.InputException;
import io.dualgap.formats.file.InputFile;
import io.dualgap.formats.file.InputLimits;
import io.dualgap.formats.file.Whitespace;
import io.dualgap.formats.table.Column;
import io.dualgap.methods.shard.Batches;
import io.dualgap.text.Quoted;
import java.io.BufferedInputStream;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.Serializable;
import java.math.BigDecimal;
import java.nio.charset.StandardCharsets;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.IntSummaryStatistics;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.stream.Collectors;
import org.dhatim.fastexcel.reader.Cell;
import org.dhatim.fastexcel.reader.CellType;
import org.dhatim.fastexcel.reader.ReadableWorkbook;
import org.dhatim.fastexcel.reader.ReadingOptions;
import org.dhatim.fastexcel.reader.Row;

/**
 * One sheet of a {@link Workbook}, as text with tabs between the cells and a line for each row. So a sheet may be laid
 * out in any way that a text table may, and a line's number is its row's.
 */
record Worksheet(String name, boolean visible, List<Merge> merges) implements InputFile.Sheet {
    static final String TOO_LARGE =
            "it unpacks to over " + InputLimits.EXPANSION + " times its size; save the sheet as CSV";

    /** So many rows show where the table's columns begin and end. */
    private static final int ROWS_EXAMINED = 100;

    private static final int MAX_ROW = 1 << 24;
    private static final List<Column> HEADINGS = List.of(Column.TIME, Column.LINK, Column.SRC, Column.DST, Column.NODE);

    /** The first column of some merged cells, from 0, and their rows, from 1. */
    record Merge(int column, long firstRow, long lastRow) implements Serializable {}

    /** A merged cell's text, which holds for each of its rows. */
    private record Carried(String text, long lastRow) {}

    @Override
    public InputStream open(InputStream stored, InputFile file) throws IOException {
        try (stored) {
            ReadableWorkbook workbook = new ReadableWorkbook(stored, new ReadingOptions(true, false));
            Iterator<Row> rows =
                    workbook.findSheet(name).orElseThrow().openStream().iterator();
            return new BufferedInputStream(new Text(rows, merges, file), InputFile.BUFFER);
        } catch (RuntimeException e) {
            throw damaged(e);
        }
    }

    static IOException damaged(Exception cause) {
        return new IOException(
                String.valueOf(cause.getMessage()).startsWith("Unknown cell type")
                        ? "its dates are in strict Open XML; save it as a plain Excel workbook"
                        : "the workbook is damaged or cut short, or is no .xlsx file",
                cause);
    }

    private static final class Text extends InputStream {
        private final Iterator<Row> rows;
        private final InputFile file;
        private final Deque<Row> ahead = new ArrayDeque<>();
        private final Map<Long, List<Merge>> mergesByRow;
        private final Map<Integer, Carried> carried = new HashMap<>();
        private final int margin;
        private final int lastColumn;
        private InputStream line = InputStream.nullInputStream();
        private long rowsWritten;
        private long bytesWritten;

        Text(Iterator<Row> rows, List<Merge> merges, InputFile file) {
            this.mergesByRow = merges.stream().collect(Collectors.groupingBy(Merge::firstRow));
            this.rows = rows;
            this.file = file;
            Batches.first(rows, ROWS_EXAMINED).forEachRemaining(ahead::add);
            IntSummaryStatistics used = ahead.stream()
                    .flatMap(Row::stream)
                    .filter(cell -> cell != null && cell.getType() != CellType.EMPTY)
                    .mapToInt(Cell::getColumnIndex)
                    .summaryStatistics();
            this.margin = used.getCount() == 0 ? 0 : used.getMin();
            this.lastColumn = Math.max(0, used.getMax());
        }

        @Override
        public int read() throws IOException {
            return hasMore() ? line.read() : -1;
        }

        @Override
        public int read(byte[] target, int offset, int length) throws IOException {
            return hasMore() ? line.read(target, offset, length) : -1;
        }

        private boolean hasMore() throws IOException {
            try {
                if (line.available() == 0 && (!ahead.isEmpty() || rows.hasNext())) {
                    byte[] bytes =
                            text(ahead.isEmpty() ? rows.next() : ahead.remove()).getBytes(StandardCharsets.UTF_8);
                    bytesWritten += bytes.length;
                    line = new ByteArrayInputStream(bytes);
                }
            } catch (InputException e) {
                throw e;
            } catch (RuntimeException e) {
                throw damaged(e);
            }
            if (bytesWritten > InputLimits.unpacked(file.length())) {
                throw new IOException(TOO_LARGE);
            }
            return line.available() > 0;
        }

        private String text(Row row) {
            long skipped = Math.max(0, Math.min(row.getRowNum(), MAX_ROW) - rowsWritten - 1);
            rowsWritten += skipped + 1;
            StringBuilder text = new StringBuilder("\n".repeat((int) skipped));
            int column = margin;
            for (Map.Entry<Integer, String> cell : cells(row).entrySet()) {
                if (cell.getKey() < margin) {
                    throw file.error(rowsWritten, Quoted.text(cell.getValue()) + " lies left of the table");
                }
                text.append("\t".repeat(cell.getKey() - column)).append(cell.getValue());
                column = cell.getKey();
                if (text.length() > InputLimits.LINE) {
                    throw file.error(rowsWritten, InputLimits.LINE_TOO_LONG);
                }
            }
            return text + "\t".repeat(Math.max(0, lastColumn - column)) + "\n";
        }

        /** Those that are not empty, by column. A heading that spans two rows is not repeated. */
        private Map<Integer, String> cells(Row row) {
            Map<Integer, String> cells = new TreeMap<>();
            if (SumRow.matches(row)) {
                return cells;
            }
            row.stream().filter(Objects::nonNull).forEach(cell -> cells.put(cell.getColumnIndex(), content(cell)));
            cells.values().removeIf(String::isEmpty);
            carried.values().removeIf(merged -> merged.lastRow < rowsWritten);
            if (!cells.isEmpty()) {
                carried.forEach((column, merged) -> cells.put(column, merged.text));
            }
            for (Merge merge : mergesByRow.getOrDefault(rowsWritten, List.of())) {
                String text = cells.get(merge.column);
                if (text != null && HEADINGS.stream().noneMatch(heading -> heading.matches(text))) {
                    carried.put(merge.column, new Carried(text, merge.lastRow));
                }
            }
            return cells;
        }

        private static String content(Cell cell) {
            Object value = cell.getValue();
            if (value instanceof BigDecimal number) {
                return SheetNumber.text(number, cell);
            } else if (value instanceof Boolean flag) {
                return flag ? "TRUE" : "FALSE";
            }
            String text = Whitespace.trim(cell.getText().replace("_x000D_", "").replaceAll("\\p{Cntrl}", " "));
            // In quotes, an error such as #N/A cannot pass for a comment.
            return text.contains("\"") || text.matches("#\\S++") ? '"' + text.replace("\"", "\"\"") + '"' : text;
        }
    }
}
