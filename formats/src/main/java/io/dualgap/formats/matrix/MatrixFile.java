package io.dualgap.formats.matrix;

import com.esotericsoftware.kryo.DefaultSerializer;
import com.esotericsoftware.kryo.serializers.JavaSerializer;
import io.dualgap.InputException;
import io.dualgap.ReadOptions;
import io.dualgap.formats.FileFormat;
import io.dualgap.formats.Input;
import io.dualgap.formats.file.InputFile;
import io.dualgap.formats.file.InputLimits;
import io.dualgap.formats.graph.GraphBanner;
import io.dualgap.formats.table.Column;
import io.dualgap.formats.table.Cursor;
import io.dualgap.formats.table.Layout;
import io.dualgap.methods.linalg.Entries;
import io.dualgap.methods.shard.Resources;
import io.dualgap.partitioning.Tasks;
import java.io.Serializable;
import java.util.List;
import java.util.function.IntUnaryOperator;
import java.util.stream.Stream;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.storage.StorageLevel;

/**
 * A sparse matrix parsed on the executors, from Matrix Market text or a table {@code row,column,value}.
 *
 * @param declared whether the file states its size, which otherwise is that of the last entries
 */
public record MatrixFile(String name, JavaRDD<Entries> parts, int rows, int columns, long entries, boolean declared) {
    private static final Column ROW = Column.of("row", "i");
    private static final Column COLUMN = Column.of("column", "col", "j");
    private static final Column VALUE = Column.of("value", "val", "v", "entry", "x");
    private static final Layout LAYOUT = new Layout(
            "row, column, value; or a Matrix Market banner",
            names -> Stream.of(ROW, COLUMN, VALUE).allMatch(names::has));

    /** One task's entries, and how many rows of the table gave them. */
    @DefaultSerializer(JavaSerializer.class)
    private record Part(Entries entries, long lines, int lastRow, int lastColumn) implements Serializable {}

    public static MatrixFile read(SparkSession spark, String path, ReadOptions options, Resources kept) {
        Input input = Input.of(spark, path);
        if (input.format() == FileFormat.MATRIX_MARKET) {
            MarketHeader header = MarketHeader.read(input.only(), input.hadoop());
            MarketFile market =
                    kept.keep(new MarketFile(input.context(), input.only(), header, MarketFile.Values.ANY, options));
            return new MatrixFile(path, market.parts(), header.rows(), header.columns(), market.entries(), true);
        }
        JavaRDD<Part> parts = input.table(LAYOUT, options)
                .mapParts(cursor -> List.of(triples(cursor)).iterator())
                .persist(StorageLevel.MEMORY_AND_DISK());
        kept.keep(() -> parts.unpersist(false));
        List<long[]> counts = InputException.unwrapping(() -> Tasks.overEach(
                parts, part -> new long[] {part.lines, part.entries.size(), part.lastRow, part.lastColumn}));
        InputException.require(counts.stream().anyMatch(count -> count[0] > 0), path + ": there are no entries");
        long entries = counts.stream().mapToLong(count -> count[1]).sum();
        IntUnaryOperator last =
                k -> (int) counts.stream().mapToLong(count -> count[k]).max().orElseThrow();
        MatrixFile listed =
                new MatrixFile(path, parts.map(Part::entries), last.applyAsInt(2), last.applyAsInt(3), entries, false);
        return input.banner().direction() == GraphBanner.Direction.UNDIRECTED
                ? listed.symmetric(input.files().get(0))
                : listed;
    }

    private MatrixFile symmetric(InputFile file) {
        int size = Math.max(rows, columns);
        JavaRDD<Entries> both = Triangles.completed(
                parts,
                size,
                1,
                (i, j) -> file.error(
                        1,
                        "a comment calls the matrix symmetric, but the entries (" + (i + 1) + ", " + (j + 1) + ") and ("
                                + (j + 1) + ", " + (i + 1) + ") disagree"));
        List<Integer> counts = InputException.unwrapping(() -> Tasks.overEach(both, Entries::size));
        return new MatrixFile(
                name,
                both,
                size,
                size,
                counts.stream().mapToLong(count -> count).sum(),
                false);
    }

    private static Part triples(Cursor cursor) {
        int[] columns = {cursor.find(ROW), cursor.find(COLUMN), cursor.find(VALUE)};
        Entries entries = new Entries();
        long lines = 0;
        int lastRow = 0;
        int lastColumn = 0;
        for (; cursor.next(); lines++) {
            int row = MarketFile.index(cursor.number(columns[0]), InputLimits.DIMENSION, "row", cursor::error);
            int column = MarketFile.index(cursor.number(columns[1]), InputLimits.DIMENSION, "column", cursor::error);
            entries.add(row, column, cursor.number(columns[2]));
            lastRow = Math.max(lastRow, row + 1);
            lastColumn = Math.max(lastColumn, column + 1);
        }
        return new Part(entries.trimmed(), lines, lastRow, lastColumn);
    }
}
