package io.dualgap.io;

import io.dualgap.InputException;
import io.dualgap.ReadOptions;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.DoubleSupplier;
import java.util.stream.Stream;
import org.apache.hadoop.conf.Configuration;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.api.java.function.FlatMapFunction;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;

/** A table from text files, Parquet files or a Dataset, read the same way. It comes in parts, one a task. */
public abstract class Table {
    private final String name;
    private final ReadOptions options;

    Table(String name, ReadOptions options) {
        this.name = name;
        this.options = options;
    }

    /** Opens a file, folder or glob, and checks its header. */
    public static Table read(SparkSession spark, String path, Layout layout, ReadOptions options) {
        Configuration hadoop = spark.sparkContext().hadoopConfiguration();
        List<InputFile> files = InputFile.matching(path, hadoop);
        return isParquet(files.get(0), hadoop)
                ? new DatasetTable(parquet(spark, path, files), path, layout, options)
                : new TextTable(spark, path, files, layout, options);
    }

    /** Wraps a Dataset, which messages will call by {@code name}. */
    public static Table of(Dataset<Row> rows, String name, Layout layout) {
        return new DatasetTable(rows, name, layout, ReadOptions.defaults());
    }

    /** Whether the file is a table of this layout, where it could also be in a format that has no header. */
    public static boolean hasHeader(InputFile file, Configuration hadoop, Layout layout) {
        return isParquet(file, hadoop) || Dialect.hasHeader(file, hadoop, layout);
    }

    public static boolean isParquet(InputFile file, Configuration hadoop) {
        return file.head(hadoop, 5).equals("PAR1\u0015");
    }

    public static Dataset<Row> parquet(SparkSession spark, String path, List<InputFile> files) {
        // Spark takes every path for a glob.
        String[] paths = files.stream()
                .map(file -> file.path().toString().replaceAll("[*?\\[\\]{}\\\\]", "\\\\$0"))
                .toArray(String[]::new);
        try {
            return spark.read().parquet(paths);
        } catch (Exception e) { // Scala throws checked exceptions without declaring them.
            throw new InputException(path + ": cannot be read as Parquet: "
                    + String.valueOf(e.getMessage()).lines().findFirst().orElse(""));
        }
    }

    public final String name() {
        return name;
    }

    final ReadOptions options() {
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
                        .map(heading -> name + ": the column " + Quoted.text(heading) + " is not read; name it "
                                + column.name() + " if it is that"))
                .toList();
    }

    public abstract SparkSession spark();

    /** The first part's header. */
    public abstract Header header();

    public abstract Places places();

    /** Reads each part in a task. The cursor stays open until the task ends. */
    public abstract <T> JavaRDD<T> mapParts(FlatMapFunction<Cursor, T> reader);

    /** Streams each part through the driver, in order. For tables no longer than the driver's own vectors. */
    public abstract void forEachPart(Consumer<Cursor> reader);
}
