package io.dualgap.cli.options;

import io.dualgap.InputException;
import io.dualgap.estimate.Readings;
import io.dualgap.network.TrafficMatrix;
import java.time.Duration;
import java.util.Objects;
import org.apache.spark.sql.SparkSession;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** What was measured on the network. */
public final class ReadingOptions {
    @Option(
            names = "--loads",
            paramLabel = "FILE",
            order = 10,
            description = "[time],link,load; or time and a column for each link.")
    private @Nullable String loads;

    @Option(names = "--totals", paramLabel = "FILE", order = 11, description = "[time],node,ingress,egress.")
    private @Nullable String totals;

    @Option(
            names = "--counters",
            paramLabel = "FILE",
            arity = "0..1",
            order = 12,
            description = "The loads and totals are cumulative octet counters; results are"
                    + " in bit/s. FILE stands for --loads.")
    private @Nullable String counters;

    @Option(
            names = "--slot-seconds",
            paramLabel = "S",
            order = 13,
            description = "Cut counters into slots this long. Default: as polled.")
    private @Nullable Long slotSeconds;

    @Option(
            names = "--known",
            paramLabel = "FILE",
            order = 14,
            description = "[time],src,dst,demand of pairs measured directly.")
    private @Nullable String known;

    private String loads() {
        boolean named = counters != null && !counters.isEmpty();
        InputException.require(named == (loads == null), "give either --loads FILE or --counters FILE");
        return Objects.requireNonNull(named ? counters : loads);
    }

    public void addTo(InputOptions inputs) {
        InputException.require(counters != null || slotSeconds == null, "--slot-seconds applies to --counters");
        inputs.add(counters == null ? "loads" : "counters", loads())
                .add("totals", totals)
                .add("known", known);
    }

    public Readings read(SparkSession spark, InputOptions inputs) {
        return new GivenOptions<>(Readings.read(spark, loads(), inputs.options()))
                .and(totals, (readings, path) -> readings.withTotals(path))
                .and(known, (readings, path) -> readings.withKnown(TrafficMatrix.read(spark, path, inputs.options())))
                .and(counters, (readings, path) -> readings.asCounters())
                .and(slotSeconds, (readings, seconds) -> readings.asCounters(Duration.ofSeconds(seconds)))
                .value();
    }
}
