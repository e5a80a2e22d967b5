package io.dualgap.formats.output;

import io.dualgap.methods.shard.Batches;
import io.dualgap.methods.shard.SharedValue;
import io.dualgap.partitioning.Shared;
import io.dualgap.text.Ids;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.RowFactory;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.types.StructType;
import org.jspecify.annotations.Nullable;

/**
 * A result table too large to be written a row at a time. Its text columns come first, then its real numbers.
 *
 * @param names for each text column, the texts that it may hold
 */
public record ColumnTable(
        SparkSession spark, StructType schema, SharedValue<ArrayList<Ids>> names, JavaRDD<ColumnBatch> batches) {
    public static ColumnTable of(SparkSession spark, StructType schema, List<Ids> names, JavaRDD<ColumnBatch> batches) {
        return new ColumnTable(
                spark,
                schema,
                Shared.of(JavaSparkContext.fromSparkContext(spark.sparkContext()), new ArrayList<>(names)),
                batches);
    }

    public Dataset<Row> toDataset() {
        SharedValue<ArrayList<Ids>> shared = names;
        return spark.createDataFrame(
                batches.flatMap(batch ->
                        Batches.map(IntStream.range(0, batch.size()).iterator(), row -> row(batch, row, shared.get()))),
                schema);
    }

    private static Row row(ColumnBatch batch, int row, List<Ids> names) {
        @Nullable Object[] cells = new Object[names.size() + batch.numbers().length];
        for (int column = 0; column < names.size(); column++) {
            cells[column] = names.get(column).name(batch.text(column, row));
        }
        for (int column = 0; column < batch.numbers().length; column++) {
            double number = batch.numbers()[column][row];
            cells[names.size() + column] = Double.isNaN(number) ? null : number;
        }
        return RowFactory.create(cells);
    }
}
