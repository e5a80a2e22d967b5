package io.dualgap.formats.parquet;

import io.dualgap.formats.file.InputFile;
import io.dualgap.formats.file.RowPlaces;
import io.dualgap.formats.table.FileTable;
import io.dualgap.formats.table.PartitionedTable;
import io.dualgap.formats.table.TableRequest;
import io.dualgap.formats.table.TypedCursor;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import org.apache.hadoop.conf.Configuration;
import org.apache.parquet.hadoop.ParquetFileReader;
import org.apache.parquet.hadoop.metadata.BlockMetaData;

/**
 * A table in Parquet files. A part is a run of one file's row groups, and parts keep the order of the input. Each file
 * is read by its own schema.
 */
public final class ParquetTable extends FileTable {
    private static final long BYTES_IN_PART = 32 << 20;

    private final List<ParquetCursor.Run> runs;
    private final Set<String> wholeNumbers;
    private final ParquetSchema schema;

    private record Footer(InputFile file, ParquetSchema schema, List<ParquetCursor.Run> runs) {}

    public static FileTable of(TableRequest request) {
        List<Footer> all = InputFile.inspect(request.files(), file -> footer(file, request.hadoop()));
        // A file with no rows may have no columns either.
        List<Footer> footers =
                all.stream().filter(footer -> !footer.runs.isEmpty()).toList();
        List<ParquetCursor.Run> runs =
                footers.stream().flatMap(footer -> footer.runs.stream()).toList();
        return runs.isEmpty()
                ? new ParquetTable(request, all.subList(0, 1), List.of(new ParquetCursor.Run(all.get(0).file, 0, 0, 0)))
                : new ParquetTable(request, footers, runs);
    }

    private ParquetTable(TableRequest request, List<Footer> footers, List<ParquetCursor.Run> runs) {
        super(
                request,
                footers.get(0).schema.header(),
                runs.stream().map(ParquetCursor.Run::file).toList());
        this.schema = footers.get(0).schema;
        this.runs = runs;
        for (Footer footer : footers) {
            request.layout().check(footer.file.name(), PartitionedTable.widened(footer.file, footer.schema.header()));
        }
        this.wholeNumbers = TypedCursor.wholeNumbers(
                footers.stream()
                        .flatMap(footer -> footer.schema.wholeNumbers().stream())
                        .toList(),
                footers.stream()
                        .flatMap(footer -> footer.schema.header().names().stream())
                        .toList());
    }

    private static Footer footer(InputFile file, Configuration hadoop) {
        try (ParquetFileReader reader = ParquetCursor.open(file, hadoop)) {
            List<BlockMetaData> groups = reader.getRowGroups();
            List<ParquetCursor.Run> runs = new ArrayList<>();
            long rows = 0;
            for (int first = 0, end = 0; first < groups.size(); first = end) {
                long before = rows;
                for (long bytes = 0; end < groups.size() && bytes < BYTES_IN_PART; end++) {
                    bytes += groups.get(end).getTotalByteSize();
                    rows += groups.get(end).getRowCount();
                }
                if (rows > before) {
                    runs.add(new ParquetCursor.Run(file, first, end, before));
                }
            }
            return new Footer(file, new ParquetSchema(reader), runs);
        } catch (IOException | RuntimeException e) {
            throw ParquetCursor.damaged(file, e);
        }
    }

    @Override
    public Set<String> indexColumns() {
        return schema.indexColumns();
    }

    @Override
    public List<String> vectorColumns() {
        return schema.vectorColumns();
    }

    @Override
    public String notedUnit(int column) {
        return schema.tick(column);
    }

    @Override
    public RowPlaces places() {
        return new RowPlaces(
                runs.stream().map(run -> run.file().name() + ", row ").toList());
    }

    @Override
    protected Opener opener() {
        List<ParquetCursor.Run> parts = runs;
        Set<String> whole = wholeNumbers;
        return part -> {
            try {
                ParquetFileReader reader = ParquetCursor.open(part.file(), part.hadoop());
                return new ParquetCursor(reader, new ParquetSchema(reader), parts.get(part.index()), whole, part);
            } catch (IOException e) {
                throw ParquetCursor.damaged(part.file(), e);
            }
        };
    }
}
