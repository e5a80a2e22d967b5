package io.dualgap.formats.table;

import io.dualgap.ReadOptions;
import io.dualgap.formats.file.RowPlaces;
import io.dualgap.text.Quoted;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.DoubleSupplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.api.java.function.FlatMapFunction;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;

/** A table from files or a Dataset, read the same way. It comes in parts, one a task. */
public abstract class Table {
    /** The key of a field's metadata that states its unit. */
    public static final String UNIT = "unit";

    private final SparkSession spark;
    private final String name;
    private final Header header;
    private final ReadOptions options;

    Table(SparkSession spark, String name, Header header, ReadOptions options) {
        this.spark = spark;
        this.name = name;
        this.header = header;
        this.options = options;
    }

    /** Wraps a Dataset, which messages will call by {@code name}. */
    public static Table of(Dataset<Row> rows, String name, Layout layout) {
        return of(rows, name, layout, ReadOptions.defaults());
    }

    public static Table of(Dataset<Row> rows, String name, Layout layout, ReadOptions options) {
        return new DatasetTable(rows, name, layout, options);
    }

    public final String name() {
        return name;
    }

    public final SparkSession spark() {
        return spark;
    }

    /** The first part's header. */
    public final Header header() {
        return header;
    }

    public final ReadOptions options() {
        return options;
    }

    /** A warning if a TNTP file declares another figure than its rows give, as one that was cut short does. */
    public List<String> checkDeclared(String key, DoubleSupplier found) {
        return List.of();
    }

    /** A warning for each optional column that is absent while another looks as if it was meant to be it. */
    public final List<String> checkMisnamed(Column... optional) {
        return Stream.of(optional)
                .filter(column -> !header().has(column))
                .flatMap(column -> header().names().stream()
                        .filter(column::resembles)
                        .limit(1)
                        .map(heading -> unread(heading, column)))
                .toList();
    }

    /** As {@link #checkMisnamed}, for a table so plain that any column but the {@code known} may be meant. */
    public final List<String> checkUnread(Column optional, Column... known) {
        List<String> misnamed = checkMisnamed(optional);
        return header.has(optional) || !misnamed.isEmpty()
                ? misnamed
                : IntStream.range(0, header.size())
                        .filter(header::isNamed)
                        .mapToObj(header.names()::get)
                        .filter(heading -> Stream.of(known).noneMatch(column -> column.matches(heading)))
                        .limit(1)
                        .map(heading -> unread(heading, optional))
                        .toList();
    }

    /** A warning if a column's numbers are in a unit that only the schema shows. */
    public final List<String> checkNotedUnit(Column column) {
        String unit = header.has(column) ? notedUnit(header.find(column)) : "";
        return unit.isEmpty()
                ? List.of()
                : List.of(name + ": the column " + Quoted.text(header.names().get(header.find(column))) + " is read in "
                        + Quoted.text(unit) + ", as it is stored");
    }

    private String unread(String heading, Column meant) {
        return name + ": the column " + Quoted.text(heading) + " is not read; name it " + meant.name()
                + " if it is that";
    }

    /** The columns that were a data frame's index, and so name its rows. */
    public Set<String> indexColumns() {
        return Set.of();
    }

    /** The columns of {@code ml.linalg} vectors. */
    public List<String> vectorColumns() {
        return List.of();
    }

    /** The unit that the schema notes for a column, or "": under {@link #UNIT} in a Dataset, or that of durations. */
    public String notedUnit(int column) {
        return "";
    }

    public abstract RowPlaces places();

    /** Reads each part in a task. The cursor stays open until the task ends. */
    public abstract <T> JavaRDD<T> mapParts(FlatMapFunction<Cursor, T> reader);

    /** Streams each part through the driver, in order. For tables no longer than the driver's own vectors. */
    public abstract void forEachPart(Consumer<Cursor> reader);
}
