package io.dualgap.formats.table;

import io.dualgap.ReadOptions;
import io.dualgap.formats.file.RowPlaces;
import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.api.java.function.FlatMapFunction;
import org.apache.spark.ml.linalg.SQLDataTypes;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.RowFactory;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.types.StructField;
import org.jspecify.annotations.Nullable;

/** A table in a Dataset. Each partition is one part. */
final class DatasetTable extends Table {
    private final SparkSession spark;
    private final JavaRDD<Row> rows;
    private final Header header;
    private final List<String> vectorColumns;

    DatasetTable(Dataset<Row> dataset, String name, Layout layout, ReadOptions options) {
        super(name, options);
        this.header = new Header(List.of(dataset.columns()));
        if (!layout.test().accepts(header)) {
            throw layout.mismatch(name, header);
        }
        this.spark = dataset.sparkSession();
        this.rows = dataset.javaRDD();
        this.vectorColumns = Arrays.stream(dataset.schema().fields())
                .filter(field -> field.dataType().equals(SQLDataTypes.VectorType()))
                .map(StructField::name)
                .toList();
    }

    @Override
    public List<String> vectorColumns() {
        return vectorColumns;
    }

    @Override
    public SparkSession spark() {
        return spark;
    }

    @Override
    public Header header() {
        return header;
    }

    @Override
    public RowPlaces places() {
        int parts = rows.getNumPartitions();
        return new RowPlaces(IntStream.range(0, parts)
                .mapToObj(part -> name() + (parts == 1 ? "" : ", part " + (part + 1)) + ", row ")
                .toList());
    }

    @Override
    public <T> JavaRDD<T> mapParts(FlatMapFunction<Cursor, T> reader) {
        Header names = header;
        RowPlaces places = places();
        ReadOptions options = options();
        return rows.mapPartitionsWithIndex(
                (part, each) -> reader.call(new RowCursor(each, names, options, places, part)), false);
    }

    @Override
    public void forEachPart(Consumer<Cursor> reader) {
        RowPlaces places = places();
        List<List<Row>> parts = rows.glom().collect();
        for (int part = 0; part < parts.size(); part++) {
            reader.accept(new RowCursor(parts.get(part).iterator(), header, options(), places, part));
        }
    }

    private static final class RowCursor extends TypedCursor {
        private final Iterator<Row> rows;
        private Row current = RowFactory.create();
        private long number;

        RowCursor(Iterator<Row> rows, Header header, ReadOptions options, RowPlaces places, int part) {
            super(header, options, places, part);
            this.rows = rows;
        }

        @Override
        public boolean next() {
            if (!rows.hasNext()) {
                return false;
            }
            current = rows.next();
            number++;
            return true;
        }

        @Override
        public @Nullable Object value(int column) {
            return current.get(column);
        }

        @Override
        public long row() {
            return number;
        }
    }
}
