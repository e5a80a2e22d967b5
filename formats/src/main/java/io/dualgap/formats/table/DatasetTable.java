package io.dualgap.formats.table;

import io.dualgap.ReadOptions;
import io.dualgap.formats.file.RowPlaces;
import io.dualgap.partitioning.ClassicSession;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.api.java.function.FlatMapFunction;
import org.apache.spark.ml.linalg.SQLDataTypes;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.Metadata;
import org.apache.spark.sql.types.StructField;

/** A table in a Dataset. Each partition is one part. */
final class DatasetTable extends Table {

    private final JavaRDD<Row> rows;

    private final StructField[] fields;
    private final List<String> vectorColumns;
    private final Set<String> wholeNumbers;

    DatasetTable(Dataset<Row> dataset, String name, Layout layout, ReadOptions options) {
        super(ClassicSession.required(dataset.sparkSession()), name, new Header(List.of(dataset.columns())), options);
        layout.check(name, header());
        this.rows = dataset.javaRDD();
        this.fields = dataset.schema().fields();
        this.vectorColumns = columnsOf(SQLDataTypes.VectorType());
        this.wholeNumbers = TypedCursor.wholeNumbers(
                columnsOf(DataTypes.ByteType, DataTypes.ShortType, DataTypes.IntegerType, DataTypes.LongType),
                header().names());
    }

    private List<String> columnsOf(DataType... types) {
        return Arrays.stream(fields)
                .filter(field -> List.of(types).contains(field.dataType()))
                .map(StructField::name)
                .toList();
    }

    @Override
    public List<String> vectorColumns() {
        return vectorColumns;
    }

    @Override
    public String notedUnit(int column) {
        Metadata notes = fields[column].metadata();
        return notes.contains(UNIT) ? notes.getString(UNIT) : "";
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
        Header names = header();
        Set<String> whole = wholeNumbers;
        RowPlaces places = places();
        ReadOptions options = options();
        return rows.mapPartitionsWithIndex(
                (part, each) -> reader.call(new RowCursor(each, row -> row, names, whole, options, places, part)),
                false);
    }

    @Override
    public void forEachPart(Consumer<Cursor> reader) {
        RowPlaces places = places();
        List<List<Row>> parts = rows.glom().collect();
        for (int part = 0; part < parts.size(); part++) {
            reader.accept(new RowCursor(
                    parts.get(part).iterator(), row -> row, header(), wholeNumbers, options(), places, part));
        }
    }
}
