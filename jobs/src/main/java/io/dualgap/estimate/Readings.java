package io.dualgap.estimate;

import io.dualgap.InputException;
import io.dualgap.ReadOptions;
import io.dualgap.formats.Input;
import io.dualgap.formats.table.Table;
import io.dualgap.network.TrafficMatrix;
import io.dualgap.telemetry.ReadingFormats;
import io.dualgap.telemetry.Telemetry;
import java.time.Duration;
import java.util.Optional;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;

/**
 * Link loads and, optionally, node totals: one snapshot or a series. A reading that is empty, NaN, NA or negative is
 * missing.
 */
public final class Readings {
    private final Telemetry.Tables input;
    private final ReadOptions options;

    private Readings(Telemetry.Tables input, ReadOptions options) {
        this.input = input;
        this.options = options;
    }

    private Readings(Table loads, ReadOptions options) {
        this(new Telemetry.Tables(loads, Optional.empty(), Optional.empty(), Optional.empty()), options);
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
                new Telemetry.Tables(input.loads(), Optional.of(totals), input.known(), input.counters()), options);
    }

    /** Adds pairs that were measured directly, as by tunnel counters or NetFlow. They are taken as they are. */
    public Readings withKnown(TrafficMatrix pairs) {
        return new Readings(
                new Telemetry.Tables(input.loads(), input.totals(), Optional.of(pairs), input.counters()), options);
    }

    /** Says that the loads and totals are cumulative octet counters. The estimate is then in bit/s. */
    public Readings asCounters() {
        return counters(Optional.empty());
    }

    /** As {@link #asCounters()}, cut into slots of this length whenever the polls were. */
    public Readings asCounters(Duration slot) {
        InputException.require(slot.toSeconds() >= 1, "--slot-seconds must be at least 1, not " + slot.toSeconds());
        return counters(Optional.of(slot));
    }

    private Readings counters(Optional<Duration> slot) {
        return new Readings(
                new Telemetry.Tables(
                        input.loads(), input.totals(), input.known(), Optional.of(new Telemetry.Counters(slot))),
                options);
    }

    Telemetry.Tables input() {
        return input;
    }
}
