package io.dualgap.formats.parquet;

import io.dualgap.InputException;
import io.dualgap.formats.file.InputFile;
import io.dualgap.formats.table.FilePart;
import io.dualgap.formats.table.TypedCursor;
import io.dualgap.text.Quoted;
import java.io.IOException;
import java.io.Serializable;
import java.util.Arrays;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Supplier;
import org.apache.commons.io.IOUtils;
import org.apache.hadoop.conf.Configuration;
import org.apache.parquet.column.ColumnReadStore;
import org.apache.parquet.column.impl.ColumnReadStoreImpl;
import org.apache.parquet.example.DummyRecordConverter;
import org.apache.parquet.hadoop.ParquetFileReader;
import org.apache.parquet.hadoop.metadata.FileMetaData;
import org.apache.parquet.hadoop.util.HadoopInputFile;
import org.jspecify.annotations.Nullable;

/** The rows of some row groups of a Parquet file. A column is decoded only if it is asked for. */
final class ParquetCursor extends TypedCursor {
    /** What the library's messages mean, by a part of each. */
    private static final Map<String, String> CAUSES = Map.of(
            "magic number", "it is cut short, or packed as a whole",
            "Codec was not found", "Spark lacks its codec; write it with snappy, gzip or zstd",
            "LogicalType", "a column's type, such as float16, is newer than this Spark");

    private final ParquetFileReader reader;
    private final ParquetSchema schema;
    private final Run run;
    private final Decoded[] columns;
    private @Nullable ColumnReadStore group;
    private int nextGroup;
    private long row;
    private long rowsBeforeGroup;
    private long lastRowOfGroup;

    /** The row groups from {@code first} up to {@code end}. */
    record Run(InputFile file, int first, int end, long rowsBefore) implements Serializable {}

    /** A column of the current row group, with its value in the row that it has reached. */
    private static final class Decoded {
        private final Supplier<@Nullable Object> values;
        private long row;
        private @Nullable Object value;

        Decoded(Supplier<@Nullable Object> values, long row) {
            this.values = values;
            this.row = row;
        }
    }

    ParquetCursor(ParquetFileReader reader, ParquetSchema schema, Run run, Set<String> wholeNumbers, FilePart part) {
        super(schema.header(), wholeNumbers, part.options(), part.places(), part.index());
        this.reader = reader;
        this.schema = schema;
        this.run = run;
        this.columns = new Decoded[header().size()];
        this.nextGroup = run.first;
        this.row = run.rowsBefore;
        this.lastRowOfGroup = row;
    }

    static ParquetFileReader open(InputFile file, Configuration hadoop) throws IOException {
        return ParquetFileReader.open(HadoopInputFile.fromPath(file.path(), hadoop));
    }

    static InputException damaged(InputFile file, Exception cause) {
        String message = String.valueOf(cause.getMessage());
        String why = CAUSES.entrySet().stream()
                .filter(known -> message.contains(known.getKey()))
                .map(Map.Entry::getValue)
                .findFirst()
                .orElse(message.lines().findFirst().orElse(""));
        return new InputException(file.name() + ": cannot be read as Parquet: " + why);
    }

    @Override
    public boolean next() {
        while (row == lastRowOfGroup) {
            if (nextGroup == run.end) {
                return false;
            }
            readGroup(nextGroup++);
        }
        row++;
        return true;
    }

    private void readGroup(int index) {
        long rows = reader.getRowGroups().get(index).getRowCount();
        if (rows <= 0) {
            return;
        }
        FileMetaData file = reader.getFileMetaData();
        try {
            group = new ColumnReadStoreImpl(
                    new FilledPages(reader.readRowGroup(index)),
                    new DummyRecordConverter(file.getSchema()).getRootConverter(),
                    file.getSchema(),
                    file.getCreatedBy());
        } catch (IOException | RuntimeException e) {
            throw damaged(run.file, e);
        }
        Arrays.fill(columns, null);
        rowsBeforeGroup = row;
        lastRowOfGroup = row + rows;
    }

    @Override
    public @Nullable Object value(int column) {
        if (columns[column] == null && !schema.isReadable(column)) {
            throw error("column " + Quoted.text(nameOf(column)) + " holds lists or records, not single values");
        }
        try {
            if (columns[column] == null) {
                columns[column] = new Decoded(
                        schema.values(column, Objects.requireNonNull(group), rowsBeforeGroup), rowsBeforeGroup);
            }
            Decoded decoded = columns[column];
            for (; decoded.row < row; decoded.row++) {
                decoded.value = decoded.values.get();
            }
            return decoded.value;
        } catch (RuntimeException e) { // Decoders index their tables by what the data says.
            throw damaged(run.file, e);
        }
    }

    @Override
    public String unit(int column) {
        return schema.tick(column).isEmpty() ? super.unit(column) : schema.tick(column);
    }

    @Override
    protected long row() {
        return Math.max(1, row);
    }

    @Override
    public void close() {
        IOUtils.closeQuietly(reader);
    }
}
