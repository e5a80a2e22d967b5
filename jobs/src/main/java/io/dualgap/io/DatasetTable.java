package io.dualgap.io;

import io.dualgap.ReadOptions;
import java.sql.Timestamp;
import java.util.Iterator;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.api.java.function.FlatMapFunction;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.RowFactory;
import org.apache.spark.sql.SparkSession;
import org.jspecify.annotations.Nullable;

/** A table in a Dataset. Each partition is one part. */
final class DatasetTable extends Table {
    private final SparkSession spark;
    private final JavaRDD<Row> rows;
    private final Header header;

    DatasetTable(Dataset<Row> dataset, String name, Layout layout, ReadOptions options) {
        super(name, options);
        this.header = new Header(List.of(dataset.columns()));
        if (!layout.test().accepts(header)) {
            throw layout.mismatch(name, header);
        }
        this.spark = dataset.sparkSession();
        this.rows = dataset.javaRDD();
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
    public Places places() {
        int parts = rows.getNumPartitions();
        return new Places(IntStream.range(0, parts)
                .mapToObj(part -> name() + (parts == 1 ? "" : ", part " + (part + 1)) + ", row ")
                .toList());
    }

    @Override
    public <T> JavaRDD<T> mapParts(FlatMapFunction<Cursor, T> reader) {
        Header names = header;
        Places places = places();
        NumberStyle numbers = NumberStyle.of(List.of(), options());
        return rows.mapPartitionsWithIndex(
                (part, each) -> reader.call(new RowCursor(each, names, numbers, places, part)), false);
    }

    @Override
    public void forEachPart(Consumer<Cursor> reader) {
        Places places = places();
        List<List<Row>> parts = rows.glom().collect();
        for (int part = 0; part < parts.size(); part++) {
            reader.accept(new RowCursor(
                    parts.get(part).iterator(), header, NumberStyle.of(List.of(), options()), places, part));
        }
    }

    private static final class RowCursor extends Cursor {
        private final Iterator<Row> rows;
        private Row current = RowFactory.create();
        private long number;

        RowCursor(Iterator<Row> rows, Header header, NumberStyle numbers, Places places, int part) {
            super(header, numbers, places, part);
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
        public String text(int column) {
            Object value = column == Header.ABSENT ? null : current.get(column);
            if (value instanceof Timestamp timestamp) {
                return timestamp.toInstant().toString();
            }
            return value == null ? "" : Blanks.trim(value.toString());
        }

        @Override
        public double numberOrNaN(int column) {
            if (column != Header.ABSENT
                    && current.get(column) instanceof Number n
                    && !Double.isInfinite(n.doubleValue())) {
                return n.doubleValue();
            }
            if (column != Header.ABSENT && current.get(column) instanceof Boolean flag) {
                return flag ? 1 : 0;
            }
            return super.numberOrNaN(column);
        }

        @Override
        public @Nullable Object value(int column) {
            return current.get(column);
        }

        @Override
        long row() {
            return number;
        }
    }
}
