package io.dualgap.estimate;

import io.dualgap.InputException;
import io.dualgap.ReadOptions;
import io.dualgap.formats.Input;
import io.dualgap.formats.table.Table;
import io.dualgap.network.TrafficMatrix;
import io.dualgap.telemetry.ReadingFormats;
import io.dualgap.telemetry.Telemetry;
import java.time.Duration;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.jspecify.annotations.Nullable;

/**
 * Link loads and, optionally, node totals: one snapshot or a series. A reading that is empty, NaN, NA or negative is
 * missing.
 */
public final class Readings {
    private final Telemetry.Input input;
    private final ReadOptions options;

    private Readings(Telemetry.Input input, ReadOptions options) {
        this.input = input;
        this.options = options;
    }

    private Readings(Table loads, ReadOptions options) {
        this(new Telemetry.Input(loads, null, null, false, null), options);
    }

    /** Rows {@code [time],link,load}, or {@code time} and a column for each link. */
    public static Readings of(Dataset<Row> loads) {
        return of(loads, ReadOptions.defaults());
    }

    /** The options hold for the totals too. */
    public static Readings of(Dataset<Row> loads, ReadOptions options) {
        return new Readings(Table.of(loads, "the loads", ReadingFormats.LOADS, options), options);
    }

    /** As {@link #of(Dataset)}, from a file, folder or glob. */
    public static Readings read(SparkSession spark, String path) {
        return read(spark, path, ReadOptions.defaults());
    }

    public static Readings read(SparkSession spark, String path, ReadOptions options) {
        return new Readings(Input.table(spark, path, ReadingFormats.LOADS, options), options);
    }

    /** Adds rows {@code [time],node,ingress,egress}: the traffic that enters and leaves the network at each node. */
    public Readings withTotals(Dataset<Row> rows) {
        return withTotals(Table.of(rows, "the totals", ReadingFormats.TOTALS, options));
    }

    /** As {@link #withTotals(Dataset)}, from a file, folder or glob. */
    public Readings withTotals(String path) {
        return withTotals(Input.table(input.loads().spark(), path, ReadingFormats.TOTALS, options));
    }

    private Readings withTotals(Table totals) {
        return new Readings(
                new Telemetry.Input(input.loads(), totals, input.known(), input.counters(), input.slot()), options);
    }

    /** Adds pairs that were measured directly, as by tunnel counters or NetFlow. They are taken as they are. */
    public Readings withKnown(TrafficMatrix pairs) {
        return new Readings(
                new Telemetry.Input(input.loads(), input.totals(), pairs, input.counters(), input.slot()), options);
    }

    /** Says that the loads and totals are cumulative octet counters. The estimate is then in bit/s. */
    public Readings asCounters() {
        return counters(null);
    }

    /** As {@link #asCounters()}, cut into slots of this length whenever the polls were. */
    public Readings asCounters(Duration slot) {
        InputException.require(slot.toSeconds() >= 1, "--slot-seconds must be at least 1, not " + slot.toSeconds());
        return counters(slot);
    }

    private Readings counters(@Nullable Duration slot) {
        return new Readings(new Telemetry.Input(input.loads(), input.totals(), input.known(), true, slot), options);
    }

    Telemetry.Input input() {
        return input;
    }
}
