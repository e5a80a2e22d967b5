package io.dualgap.cli;

import io.dualgap.InputException;
import io.dualgap.cli.options.NetworkOptions;
import io.dualgap.formats.output.ResultFolder;
import io.dualgap.network.Network;
import io.dualgap.network.TrafficMatrix;
import io.dualgap.route.Failures;
import io.dualgap.route.RoutedTraffic;
import java.util.ArrayList;
import java.util.List;
import org.apache.spark.sql.SparkSession;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** {@code dualgap route}. */
@Command(
        name = "route",
        description = "Compute the link loads and node totals that a traffic matrix causes.",
        footer = "%nExample:%n  dualgap route --links links.csv --matrix matrix.csv --fail-each --out routed")
final class RouteCommand extends FileCommand {
    @Mixin
    private NetworkOptions networkOptions;

    @Option(
            names = "--matrix",
            paramLabel = "FILE",
            required = true,
            order = 10,
            description = "[time],src,dst,demand.")
    private String matrix;

    @Option(
            names = "--fail",
            paramLabel = "LINK",
            order = 11,
            description = "Route around this link. Repeatable: they fail together.")
    private List<String> failed = new ArrayList<>();

    @Option(names = "--fail-each", order = 12, description = "Try the failure of every link in turn.")
    private boolean failEach;

    @Option(names = "--both-ways", order = 13, description = "A failed link takes its opposite with it.")
    private boolean bothWays;

    @Option(names = "--partitions", paramLabel = "K", order = 54, description = "The number of shards.")
    private @Nullable Integer partitions;

    @Override
    int executeOn(SparkSession spark) {
        InputException.require(
                !bothWays || failEach || !failed.isEmpty(), "--both-ways applies to --fail and --fail-each");
        Failures failures = failEach ? Failures.of(failed).thenEach() : Failures.of(failed);
        networkOptions.addTo(inputs);
        inputs.add("matrix", matrix);
        ResultFolder folder = claim(spark);
        Network network = networkOptions.read(spark, inputs);
        warn(network.topology().warnings());
        TrafficMatrix demands = TrafficMatrix.read(spark, matrix, inputs.options());
        try (RoutedTraffic routed = RoutedTraffic.of(
                network,
                demands,
                bothWays ? failures.bothWays() : failures,
                partitions == null ? network.usefulShards() : partitions)) {
            warn(routed.timeline().warnings());
            folder.write(draft -> routed.writeTo(draft, output.format));
            say("routed " + routed.timeline().slots() + " slots over "
                    + network.links().size() + " links into " + output.folder);
            routed.verdict().ifPresent(this::say);
            return Main.DONE;
        }
    }
}
