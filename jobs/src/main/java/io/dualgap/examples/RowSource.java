package io.dualgap.examples;

import io.dualgap.formats.table.Cursor;
import io.dualgap.formats.table.Table;
import java.io.Serializable;
import java.util.OptionalInt;
import java.util.function.Consumer;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.api.java.JavaSparkContext;

/** Examples that are the rows of a table. A subclass says where a row's features are. */
abstract class RowSource implements ExampleSource {
    private final Table table;
    private final Examples.Columns columns;

    /** Looks at a part's header, and returns the action that adds the current row's features. */
    @FunctionalInterface
    interface FeatureFormat extends Serializable {
        Consumer<BatchBuilder> bind(Cursor cursor);
    }

    RowSource(Table table, Examples.Columns columns) {
        this.table = table;
        this.columns = columns;
    }

    abstract FeatureFormat format();

    @Override
    public final String name() {
        return table.name();
    }

    @Override
    public final String label() {
        return columns.labelOrUsual();
    }

    @Override
    public final JavaSparkContext context() {
        return JavaSparkContext.fromSparkContext(table.spark().sparkContext());
    }

    @Override
    public final String describe(long place) {
        return table.places().describe(place);
    }

    @Override
    public final JavaRDD<ExampleBatch> parts(ExampleBatch.Form form, OptionalInt tasks) {
        Examples.Columns roles = columns;
        FeatureFormat features = format();
        return table.mapParts(cursor -> BatchBuilder.parts(form, new RowReader(cursor, roles, features.bind(cursor))));
    }
}
