package io.dualgap.formats.output;

import io.dualgap.formats.table.Column;
import io.dualgap.formats.time.Timeline;
import java.util.Arrays;
import java.util.stream.Stream;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.StructType;

/** A result table that stays on the executors. It becomes a Dataset only on request, which spares CSV the planner. */
public record OutputTable(SparkSession spark, StructType schema, JavaRDD<Row> rows) {
    /**
     * A schema from column names. A name that ends in {@code #} is a real number, and in {@code %} a whole one; the
     * rest are text.
     */
    public static StructType schema(String... columns) {
        StructType schema = new StructType();
        for (String column : columns) {
            DataType type = column.endsWith("#")
                    ? DataTypes.DoubleType
                    : column.endsWith("%") ? DataTypes.LongType : DataTypes.StringType;
            schema = schema.add(column.replaceFirst("[#%]$", ""), type);
        }
        return schema;
    }

    /** As {@link #schema(String...)}, starting with the time if there is one. */
    public static StructType schema(Timeline timeline, String... columns) {
        Stream<String> time = timeline.isTimed() ? Stream.of(Column.TIME.name()) : Stream.empty();
        return schema(Stream.concat(time, Arrays.stream(columns)).toArray(String[]::new));
    }

    public Dataset<Row> toDataset() {
        return spark.createDataFrame(rows, schema);
    }
}
