package io.dualgap.solve;

import com.esotericsoftware.kryo.DefaultSerializer;
import com.esotericsoftware.kryo.serializers.JavaSerializer;
import io.dualgap.InputException;
import io.dualgap.ReadOptions;
import io.dualgap.io.ByteLines;
import io.dualgap.io.Column;
import io.dualgap.io.Cursor;
import io.dualgap.io.InputFile;
import io.dualgap.io.InputLimits;
import io.dualgap.io.Layout;
import io.dualgap.io.Lines;
import io.dualgap.io.Quoted;
import io.dualgap.io.Table;
import io.dualgap.io.TextSplit;
import io.dualgap.methods.linalg.Entries;
import io.dualgap.output.CsvWriter;
import io.dualgap.partitioning.Tasks;
import io.dualgap.solving.Resources;
import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import java.util.OptionalInt;
import java.util.function.Function;
import java.util.function.IntUnaryOperator;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.apache.hadoop.conf.Configuration;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.storage.StorageLevel;
import org.jspecify.annotations.Nullable;

/**
 * A sparse matrix parsed on the executors, from Matrix Market text or a table {@code row,column,value}.
 *
 * @param declared whether the file states its size, which otherwise is that of the last entries
 */
record MatrixFile(String name, JavaRDD<Entries> parts, int rows, int columns, long entries, boolean declared) {
    private static final Column ROW = Column.of("row", "i");
    private static final Column COLUMN = Column.of("column", "col", "j");
    private static final Column VALUE = Column.of("value", "val", "v", "entry", "x");
    private static final int MAX_LINES_IN_SPLIT_HEADER = 500;

    /**
     * One task's entries, and how many lines of data gave them. An array's are numbered by line until all are counted.
     */
    @DefaultSerializer(JavaSerializer.class)
    private record Part(Entries entries, long lines, int lastRow, int lastColumn) implements Serializable {}

    static MatrixFile read(SparkSession spark, String path, ReadOptions options, Resources kept) {
        Configuration hadoop = spark.sparkContext().hadoopConfiguration();
        List<InputFile> files = InputFile.matching(path, hadoop);
        MarketHeader header = files.size() == 1 ? marketHeader(files.get(0), hadoop) : null;
        JavaRDD<Part> parts = header == null
                ? Table.read(
                                spark,
                                path,
                                new Layout(
                                        "row, column, value; or a Matrix Market banner",
                                        names -> Stream.of(ROW, COLUMN, VALUE).allMatch(names::has)),
                                options)
                        .mapParts(cursor -> List.of(triples(cursor)).iterator())
                : market(JavaSparkContext.fromSparkContext(spark.sparkContext()), files.get(0), header, options);
        parts.persist(StorageLevel.MEMORY_AND_DISK());
        kept.keep(() -> parts.unpersist(false));
        List<long[]> counts = InputException.unwrapping(() -> Tasks.overEach(
                parts, part -> new long[] {part.lines, part.entries.size(), part.lastRow, part.lastColumn}));
        long lines = counts.stream().mapToLong(count -> count[0]).sum();
        long entries = counts.stream().mapToLong(count -> count[1]).sum();
        if (header == null) {
            InputException.require(lines > 0, path + ": there are no entries");
            IntUnaryOperator last = k ->
                    (int) counts.stream().mapToLong(count -> count[k]).max().orElseThrow();
            return new MatrixFile(
                    path, parts.map(Part::entries), last.applyAsInt(2), last.applyAsInt(3), entries, false);
        }
        header.checkEntries(files.get(0), lines);
        long[] offsets = LongStream.concat(LongStream.of(0), counts.stream().mapToLong(count -> count[0]))
                .toArray();
        Arrays.parallelPrefix(offsets, Long::sum);
        JavaRDD<Entries> placed = parts.mapPartitionsWithIndex(
                (index, only) -> List.of(placed(only.next().entries, header, offsets[index]))
                        .iterator(),
                false);
        return new MatrixFile(
                path, placed, header.rows(), header.columns(), header.mirror() == 0 ? entries : 2 * entries, true);
    }

    private static Part triples(Cursor cursor) {
        int[] columns = {cursor.find(ROW), cursor.find(COLUMN), cursor.find(VALUE)};
        Entries entries = new Entries();
        long lines = 0;
        int lastRow = 0;
        int lastColumn = 0;
        for (; cursor.next(); lines++) {
            int row = index(cursor.number(columns[0]), InputLimits.DIMENSION, "row", cursor::error);
            int column = index(cursor.number(columns[1]), InputLimits.DIMENSION, "column", cursor::error);
            entries.add(row, column, cursor.number(columns[2]));
            lastRow = Math.max(lastRow, row + 1);
            lastColumn = Math.max(lastColumn, column + 1);
        }
        return new Part(entries.trimmed(), lines, lastRow, lastColumn);
    }

    private static @Nullable MarketHeader marketHeader(InputFile file, Configuration hadoop) {
        if (!MarketHeader.begins(file, hadoop)) {
            return null;
        }
        try (Lines lines = new Lines(file, hadoop)) {
            return MarketHeader.read(lines);
        }
    }

    private static JavaRDD<Part> market(
            JavaSparkContext spark, InputFile file, MarketHeader header, ReadOptions options) {
        // The header must lie within the first split.
        OptionalInt tasks = header.lines() > MAX_LINES_IN_SPLIT_HEADER ? OptionalInt.of(1) : OptionalInt.empty();
        return TextSplit.readEach(spark, TextSplit.of(spark, List.of(file), options, tasks), (index, lines) -> {
            Function<String, InputException> error = lines::error;
            Entries entries = new Entries();
            int count = 0;
            while (lines.next()) {
                if ((index > 0 || lines.line() > header.lines()) && lines.hasWord() && !lines.startsWith('%')) {
                    int row = header.array() ? count : index(number(lines), header.rows(), "row", error);
                    int column = header.array() ? 0 : index(number(lines), header.columns(), "column", error);
                    entries.add(row, column, header.pattern() ? 1 : number(lines));
                    count++;
                    if (lines.hasWord() && !lines.startsWith('%')) {
                        throw lines.error("expected the end of the line, but found " + Quoted.text(lines.word()));
                    }
                }
            }
            return List.of(new Part(entries.trimmed(), count, 0, 0)).iterator();
        });
    }

    private static double number(ByteLines lines) {
        if (!lines.hasWord()) {
            throw lines.error("the line ends too soon: expected row, column and value");
        }
        return lines.number();
    }

    /** Turns an index from 1 into one from 0. */
    static int index(double number, int size, String what, Function<String, InputException> error) {
        if (number < 1 || number > size || number != Math.rint(number)) {
            throw error.apply(
                    "the " + what + " " + CsvWriter.number(number) + " is not a whole number from 1 to " + size);
        }
        return (int) number - 1;
    }

    /** Gives an array's entries their places, column by column, and adds the mirror images. */
    private static Entries placed(Entries given, MarketHeader header, long offset) {
        if (!header.array() && header.mirror() == 0) {
            return given;
        }
        Entries placed = new Entries();
        int[] column = {0};
        long[] beforeColumn = {0};
        given.forEach((first, second, value) -> {
            while (header.array() && offset + first - beforeColumn[0] >= header.rows() - header.firstRow(column[0])) {
                beforeColumn[0] += header.rows() - header.firstRow(column[0]++);
            }
            int i = header.array() ? header.firstRow(column[0]) + (int) (offset + first - beforeColumn[0]) : first;
            int j = header.array() ? column[0] : second;
            placed.add(i, j, value);
            placed.add(j, i, i == j ? 0 : header.mirror() * value);
        });
        return placed;
    }
}
