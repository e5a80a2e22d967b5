package io.dualgap.formats.monitoring;

import io.dualgap.formats.file.NumberStyle;
import io.dualgap.formats.table.Column;
import io.dualgap.formats.table.Cursor;
import io.dualgap.formats.table.FilePart;
import io.dualgap.formats.table.Header;
import io.dualgap.text.Quoted;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/** An {@link Export} as a table. */
final class ExportCursor extends Cursor {
    private final ExportRows rows;
    private ExportRows.Row current = new ExportRows.Row(1, List.of());

    ExportCursor(ExportRows rows, FilePart part) {
        super(headerOf(rows), NumberStyle.EITHER, part.places(), part.index());
        this.rows = rows;
        rows.notes().forEach(this::note);
    }

    private static Header headerOf(ExportRows rows) {
        return new Header(Stream.concat(Stream.of(Column.TIME.name()), rows.series().stream())
                .toList());
    }

    @Override
    public boolean next() {
        Optional<ExportRows.Row> next = rows.next();
        if (next.isEmpty()) {
            return false;
        }
        current = next.get();
        if (current.cells().size() != header().size()) {
            throw error((current.cells().size() - 1) + " values for " + (header().size() - 1) + " series");
        }
        if (!text(0).matches("\\d{1,18}")) {
            throw error("the stamp " + Quoted.text(text(0)) + " is no number of seconds");
        }
        return true;
    }

    @Override
    public String text(int column) {
        return column == Header.ABSENT ? "" : current.cells().get(column);
    }

    @Override
    public String unit(int column) {
        return rows.unit().isEmpty() ? super.unit(column) : rows.unit();
    }

    @Override
    public boolean stampsEnds() {
        return true;
    }

    @Override
    protected long row() {
        return current.line();
    }

    @Override
    public void close() {
        rows.close();
    }
}
