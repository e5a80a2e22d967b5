package io.dualgap.formats.delimited;

import io.dualgap.formats.monitoring.Export;
import io.dualgap.formats.table.Cursor;
import io.dualgap.formats.table.FilePart;
import io.dualgap.formats.table.FileTable;
import io.dualgap.formats.table.Header;
import io.dualgap.formats.table.Layout;
import io.dualgap.formats.table.TableRequest;
import java.util.Optional;

/** A table in text files. Each file is one part, which keeps line numbers exact and lets a quoted cell span lines. */
public final class TextTable extends FileTable {

    private final Layout layout;

    public TextTable(TableRequest request) {
        super(request, firstHeader(request), request.files());
        this.layout = request.layout();
    }

    private static Header firstHeader(TableRequest request) {
        Cursor first = open(request.firstPart(), request.layout());
        first.close();
        return first.header();
    }

    private static Cursor open(FilePart part, Layout layout) {
        Optional<Export> export = Export.of(part.file(), part.hadoop());
        if (export.isPresent()) {
            return export.get().open(part, layout);
        }
        Dialect dialect = Dialect.detect(part.file(), part.hadoop(), layout, part.options());
        TextCursor rows = new TextCursor(part, dialect);
        return dialect.square() ? new SquareCursor(rows, layout.square().cells().orElseThrow()) : rows;
    }

    @Override
    protected Opener opener() {
        Layout wanted = layout;
        return part -> open(part, wanted);
    }
}
