package io.dualgap.formats.delimited;

import io.dualgap.ReadOptions;
import io.dualgap.formats.file.InputFile;
import io.dualgap.formats.file.RowPlaces;
import io.dualgap.formats.monitoring.Export;
import io.dualgap.formats.table.Cursor;
import io.dualgap.formats.table.FileTable;
import io.dualgap.formats.table.Header;
import io.dualgap.formats.table.Layout;
import io.dualgap.formats.table.TableRequest;
import java.util.List;
import java.util.Optional;
import org.apache.hadoop.conf.Configuration;

/** A table in text files. Each file is one part, which keeps line numbers exact and lets a quoted cell span lines. */
public final class TextTable extends FileTable {

    private final Layout layout;

    public TextTable(TableRequest request) {
        super(request, firstHeader(request), request.files());
        this.layout = request.layout();
    }

    private static Header firstHeader(TableRequest request) {
        Cursor first = open(
                request.files().get(0),
                request.hadoop(),
                request.layout(),
                request.options(),
                RowPlaces.of(request.files()),
                0);
        first.close();
        return first.header();
    }

    private static Cursor open(
            InputFile file, Configuration hadoop, Layout layout, ReadOptions options, RowPlaces places, int part) {
        Optional<Export> export = Export.of(file, hadoop);
        if (export.isPresent()) {
            return export.get().open(file, hadoop, layout, places, part);
        }
        Dialect dialect = Dialect.detect(file, hadoop, layout, options);
        TextCursor rows = new TextCursor(file, hadoop, dialect, places, part);
        return dialect.square() ? new SquareCursor(rows, layout.square().cells().orElseThrow()) : rows;
    }

    @Override
    protected Opener opener() {
        List<InputFile> files = partFiles();
        Layout wanted = layout;
        ReadOptions options = options();
        RowPlaces places = places();
        return (part, hadoop) -> open(files.get(part), hadoop, wanted, options, places, part);
    }
}
