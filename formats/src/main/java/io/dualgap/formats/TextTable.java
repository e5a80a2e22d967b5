package io.dualgap.formats;

import io.dualgap.ReadOptions;
import io.dualgap.formats.delimited.Dialect;
import io.dualgap.formats.delimited.SquareCursor;
import io.dualgap.formats.delimited.TextCursor;
import io.dualgap.formats.file.InputFile;
import io.dualgap.formats.file.RowPlaces;
import io.dualgap.formats.instances.TntpCursor;
import io.dualgap.formats.monitoring.Export;
import io.dualgap.formats.table.Cursor;
import io.dualgap.formats.table.FileTable;
import io.dualgap.formats.table.Header;
import io.dualgap.formats.table.Layout;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.DoubleSupplier;
import org.apache.hadoop.conf.Configuration;
import org.apache.spark.sql.SparkSession;

/** A table in text files. Each file is one part, which keeps line numbers exact and lets a quoted cell span lines. */
final class TextTable extends FileTable {
    /** A declared total may have been summed before its terms were rounded. */
    private static final double ROUNDING = 1e-5;

    private final List<InputFile> files;
    private final Layout layout;

    private final Header header;

    private final boolean tntp;

    TextTable(SparkSession spark, String name, List<InputFile> files, Layout layout, ReadOptions options) {
        super(spark, name, options);
        this.files = files;
        this.layout = layout;

        Configuration hadoop = spark.sparkContext().hadoopConfiguration();
        Optional<Header> declared = TntpCursor.headerFor(files.get(0), hadoop, layout);
        this.tntp = declared.isPresent();
        this.header = declared.orElseGet(() -> {
            Cursor first = open(files.get(0), hadoop, layout, options, places(), 0);
            first.close();
            return first.header();
        });
    }

    private static Cursor open(
            InputFile file, Configuration hadoop, Layout layout, ReadOptions options, RowPlaces places, int part) {
        Optional<Export> export = Export.of(file, hadoop);
        if (export.isPresent()) {
            return export.get().open(file, hadoop, layout, places, part);
        }
        Dialect dialect = Dialect.detect(file, hadoop, layout, options);
        TextCursor rows = new TextCursor(file, hadoop, dialect, places, part);
        return dialect.square() ? new SquareCursor(rows, Objects.requireNonNull(layout.squareOf())) : rows;
    }

    @Override
    public Header header() {
        return header;
    }

    @Override
    public List<String> checkDeclared(String key, DoubleSupplier found) {
        OptionalDouble declared = tntp && files.size() == 1
                ? TntpCursor.declared(files.get(0), spark().sparkContext().hadoopConfiguration(), key)
                : OptionalDouble.empty();
        if (declared.isEmpty()) {
            return List.of();
        }
        double actual = found.getAsDouble();
        return Math.abs(actual - declared.getAsDouble()) <= ROUNDING * actual
                ? List.of()
                : List.of(String.format(
                        Locale.ROOT,
                        "%s declares a %s of %.0f, but has %.0f",
                        name(),
                        key,
                        declared.getAsDouble(),
                        actual));
    }

    @Override
    public List<InputFile> partFiles() {
        return files;
    }

    @Override
    public Opener opener() {
        return new TextOpener(files, layout, options(), header, tntp, places());
    }

    private record TextOpener(
            List<InputFile> files, Layout layout, ReadOptions options, Header header, boolean tntp, RowPlaces places)
            implements Opener {
        @Override
        public Cursor open(int part, Configuration hadoop) {
            return tntp
                    ? new TntpCursor(files.get(part), hadoop, header, places, part)
                    : TextTable.open(files.get(part), hadoop, layout, options, places, part);
        }
    }
}
