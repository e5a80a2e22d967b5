package io.dualgap.formats.delimited;

import io.dualgap.formats.file.InputFile;
import io.dualgap.formats.monitoring.Export;
import io.dualgap.formats.table.Column;
import io.dualgap.formats.table.Cursor;
import io.dualgap.formats.table.FilePart;
import io.dualgap.formats.table.FileTable;
import io.dualgap.formats.table.Header;
import io.dualgap.formats.table.Layout;
import io.dualgap.formats.table.LineRange;
import io.dualgap.formats.table.TableRequest;
import java.util.List;
import java.util.Optional;
import org.apache.hadoop.conf.Configuration;
import org.apache.spark.api.java.JavaSparkContext;

/**
 * A table in text files. Each file is one part, which several tasks share where {@link RowBreaks} finds that they can.
 */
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
        Optional<Export> export = part.file().isFrame() ? Optional.empty() : Export.of(part.file(), part.hadoop());
        if (export.isPresent()) {
            return export.get().open(part, layout);
        }
        Dialect dialect = Dialect.detect(part.file(), part.hadoop(), layout, part.options());
        TextCursor rows = new TextCursor(part, dialect);
        return dialect.square() ? new SquareCursor(rows, layout.square().cells().orElseThrow()) : rows;
    }

    /** The units in a column of them are compared across all the rows of a file, and so is a square table's edge. */
    @Override
    protected List<LineRange> cut() {
        InputFile file = partFiles().get(0);
        Configuration hadoop = spark().sparkContext().hadoopConfiguration();
        if (!RowBreaks.isWorthCutting(file)
                || file.isSheet()
                || !file.isPlain(hadoop)
                || Export.of(file, hadoop).isPresent()
                || header().has(Column.UNIT)) {
            return super.cut();
        }
        Dialect dialect = Dialect.detect(file, hadoop, layout, options());
        return dialect.square()
                ? super.cut()
                : RowBreaks.of(JavaSparkContext.fromSparkContext(spark().sparkContext()), file, dialect);
    }

    @Override
    protected Opener opener() {
        Layout wanted = layout;
        return part -> open(part, wanted);
    }
}
