package io.dualgap.cli;

import io.dualgap.io.ResultFolder;
import io.dualgap.network.Network;
import io.dualgap.network.TrafficMatrix;
import io.dualgap.route.RoutedTraffic;
import org.apache.spark.sql.SparkSession;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** {@code dualgap route}. */
@Command(
        name = "route",
        description = "Compute the link loads and node totals that a traffic matrix causes.",
        footer = "%nExample:%n  dualgap route --links links.csv --matrix matrix.csv --out routed")
final class RouteCommand extends SparkCommand {
    @Mixin
    private NetworkOptions networkOptions;

    @Option(
            names = "--matrix",
            paramLabel = "FILE",
            required = true,
            order = 10,
            description = "[time],src,dst,demand.")
    private String matrix;

    @Option(names = "--partitions", paramLabel = "K", order = 54, description = "The number of shards.")
    private @Nullable Integer partitions;

    @Mixin
    private InputOptions inputs;

    @Mixin
    private OutputOptions output;

    @Override
    int run(SparkSession spark) {
        networkOptions.addTo(inputs);
        ResultFolder folder = output.claim(spark, inputs.add("matrix", matrix).files());
        Network network = networkOptions.read(spark, inputs);
        TrafficMatrix demands = TrafficMatrix.read(spark, matrix, inputs.options());
        try (RoutedTraffic routed =
                RoutedTraffic.of(network, demands, partitions == null ? network.usefulShards() : partitions)) {
            folder.write(draft -> routed.writeTo(draft, output.format));
            say("routed " + routed.slots() + " slots over " + network.links().size() + " links into " + output.folder);
            return Main.DONE;
        }
    }
}
