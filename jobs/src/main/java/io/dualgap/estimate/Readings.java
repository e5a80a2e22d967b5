package io.dualgap.estimate;

import io.dualgap.ReadOptions;
import io.dualgap.io.Table;
import java.util.Optional;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.jspecify.annotations.Nullable;

/**
 * Link loads and, optionally, node totals: one snapshot or a series. A reading that is empty, NaN, NA or negative is
 * missing.
 */
public final class Readings {
    private final Table loads;
    private final @Nullable Table totals;
    private final ReadOptions options;

    private Readings(Table loads, @Nullable Table totals, ReadOptions options) {
        this.loads = loads;
        this.totals = totals;
        this.options = options;
    }

    /** Rows {@code [time],link,load}, or {@code time} and a column for each link. */
    public static Readings of(Dataset<Row> loads) {
        return new Readings(Table.of(loads, "the loads", ReadingFormats.LOADS), null, ReadOptions.defaults());
    }

    /** As {@link #of}, from a file, folder or glob. */
    public static Readings read(SparkSession spark, String path) {
        return read(spark, path, ReadOptions.defaults());
    }

    public static Readings read(SparkSession spark, String path, ReadOptions options) {
        return new Readings(Table.read(spark, path, ReadingFormats.LOADS, options), null, options);
    }

    /** Adds rows {@code [time],node,ingress,egress}: the traffic that enters and leaves the network at each node. */
    public Readings withTotals(Dataset<Row> rows) {
        return new Readings(loads, Table.of(rows, "the totals", ReadingFormats.TOTALS), options);
    }

    /** As {@link #withTotals(Dataset)}, from a file, folder or glob. */
    public Readings withTotals(String path) {
        return new Readings(loads, Table.read(loads.spark(), path, ReadingFormats.TOTALS, options), options);
    }

    Table loads() {
        return loads;
    }

    Optional<Table> totals() {
        return Optional.ofNullable(totals);
    }
}
