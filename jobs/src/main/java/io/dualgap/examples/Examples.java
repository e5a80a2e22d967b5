package io.dualgap.examples;

import io.dualgap.InputException;
import io.dualgap.ReadOptions;
import io.dualgap.formats.FileFormat;
import io.dualgap.formats.Input;
import io.dualgap.formats.table.Layout;
import io.dualgap.formats.table.Table;
import io.dualgap.methods.Internal;
import java.io.Serializable;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.jspecify.annotations.Nullable;

/** Rows of features with a label each: the data of a fit or a prediction. Immutable, and read only when used. */
public final class Examples {
    private static final String USUAL_LABEL = "label";

    private final SparkSession spark;
    private final Function<Columns, ExampleSource> open;
    private final Columns columns;

    /**
     * Which columns of a table mean what.
     *
     * @param features the only ones to read, or null for all the rest
     */
    record Columns(
            @Nullable String label,
            @Nullable String weight,
            List<String> ignored,
            @Nullable List<String> features) implements Serializable {
        String labelOrUsual() {
            return label == null ? USUAL_LABEL : label;
        }
    }

    private Examples(SparkSession spark, Function<Columns, ExampleSource> open, Columns columns) {
        this.spark = spark;
        this.open = open;
        this.columns = columns;
    }

    /** Reads LIBSVM text, or a table whose other columns are all features. The content tells which it is. */
    public static Examples read(SparkSession spark, String path) {
        return read(spark, path, ReadOptions.defaults());
    }

    public static Examples read(SparkSession spark, String path, ReadOptions options) {
        return new Examples(
                spark, columns -> open(spark, path, options, columns), new Columns(null, null, List.of(), null));
    }

    /** Takes rows whose features are the numeric columns, or one column of {@code ml.linalg} vectors. */
    public static Examples of(Dataset<Row> rows) {
        return new Examples(
                rows.sparkSession(),
                columns -> open(layout -> Table.of(rows, "the examples", layout), columns),
                new Columns(null, null, List.of(), null));
    }

    private static ExampleSource open(SparkSession spark, String path, ReadOptions options, Columns columns) {
        Input input = Input.of(spark, path);
        if (input.format() == FileFormat.PARQUET) {
            return open(layout -> input.table(layout, options), columns);
        }
        if (!LibsvmSource.recognises(input)) {
            return new TableSource(input.table(TableSource.layout(columns), options), columns);
        }
        InputException.require(columns.weight() == null, path + ": LIBSVM data has no column of weights");
        return new LibsvmSource(spark, path, input.files(), options);
    }

    private static ExampleSource open(Function<Layout, Table> tables, Columns columns) {
        Optional<String> vectors = tables.apply(new Layout("of any table", header -> true)).vectorColumns().stream()
                .filter(name -> !columns.ignored().contains(name))
                .findFirst();
        return vectors.isPresent()
                ? new VectorSource(tables.apply(VectorSource.layout(columns)), vectors.get(), columns)
                : new TableSource(tables.apply(TableSource.layout(columns)), columns);
    }

    /** Names a table's column of labels. By default it is {@code label}. */
    public Examples label(String column) {
        return new Examples(spark, open, new Columns(column, columns.weight(), columns.ignored(), columns.features()));
    }

    /** Names a table's column of row weights. */
    public Examples weight(String column) {
        return new Examples(spark, open, new Columns(columns.label(), column, columns.ignored(), columns.features()));
    }

    /** Leaves out columns of a table that are no features, such as an id. */
    public Examples ignoring(List<String> names) {
        return new Examples(
                spark, open, new Columns(columns.label(), columns.weight(), List.copyOf(names), columns.features()));
    }

    @Internal
    public SparkSession spark() {
        return spark;
    }

    /** Opens the data for a fit: labels are needed, and every other column is a feature. */
    @Internal
    public ExampleSource open() {
        return open.apply(columns);
    }

    /**
     * Opens the data for a model, which names its features and the label that it was fitted to. Labels are optional.
     */
    @Internal
    public ExampleSource openFor(List<String> features, String label) {
        return open.apply(new Columns(
                columns.label() == null ? label : columns.label(), columns.weight(), columns.ignored(), features));
    }
}
