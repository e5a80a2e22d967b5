package io.dualgap.examples;

import io.dualgap.io.Cursor;
import io.dualgap.io.Table;
import io.dualgap.methods.linalg.Vectors;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.ml.linalg.SQLDataTypes;
import org.apache.spark.ml.linalg.SparseVector;
import org.apache.spark.ml.linalg.Vector;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.types.StructField;

/** Examples whose features are one column of {@code ml.linalg} vectors, named by their index from 0. */
final class VectorSource implements Source {
    private final Table table;
    private final String vectors;
    private final Examples.Columns columns;

    VectorSource(Dataset<Row> rows, String name, String vectors, Examples.Columns columns) {
        Examples.Columns required = columns.features() == null
                ? columns
                : new Examples.Columns(columns.label(), columns.weight(), List.of(), List.of());
        this.table = Table.of(rows, name, TableSource.layout(required));
        this.vectors = vectors;
        this.columns = columns;
    }

    /** The first column of vectors that is not ignored. */
    static Optional<String> vectorColumn(Dataset<Row> rows, Examples.Columns columns) {
        return Arrays.stream(rows.schema().fields())
                .filter(field -> field.dataType().equals(SQLDataTypes.VectorType()))
                .map(StructField::name)
                .filter(name -> !columns.ignored().contains(name))
                .findFirst();
    }

    @Override
    public String name() {
        return table.name();
    }

    @Override
    public String label() {
        return columns.labelOrUsual();
    }

    @Override
    public JavaSparkContext context() {
        return JavaSparkContext.fromSparkContext(table.spark().sparkContext());
    }

    @Override
    public Features features() {
        return new Features(null);
    }

    @Override
    public String describe(long place) {
        return table.places().describe(place);
    }

    @Override
    public JavaRDD<Part> parts(Part.Form form, OptionalInt tasks) {
        Examples.Columns roles = columns;
        int column = table.header().findNamed(vectors);
        return table.mapParts(cursor ->
                PartBuilder.parts(form, new RowReader(cursor, roles, builder -> addFeatures(cursor, column, builder))));
    }

    private static void addFeatures(Cursor cursor, int column, PartBuilder builder) {
        if (!(cursor.value(column) instanceof Vector vector)) {
            throw cursor.error("the row has no features");
        }
        int[] indices = vector instanceof SparseVector sparse ? sparse.indices() : null;
        double[] values = vector instanceof SparseVector sparse ? sparse.values() : vector.toArray();
        if (!Vectors.isFinite(values)) {
            throw cursor.error("a feature is not a finite number");
        }
        for (int k = 0; k < values.length; k++) {
            builder.add(indices == null ? k : indices[k], values[k]);
        }
    }
}
