package io.dualgap.cli;

import io.dualgap.Format;
import io.dualgap.cli.options.OutputOptions;
import io.dualgap.formats.output.ResultFolder;
import io.dualgap.generate.GeneratedNetwork;
import io.dualgap.generate.NetworkRecipe;
import org.apache.spark.sql.SparkSession;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** {@code dualgap generate network}. */
@Command(
        name = "network",
        description = "Write a backbone with heavy-tailed demand and a daily cycle: links, loads, totals and truth.",
        footer = "%nExample:%n  dualgap generate network --nodes 200 --slots 96 --out network")
final class GenerateNetworkCommand extends SparkCommand {
    @Option(names = "--nodes", paramLabel = "N", required = true, order = 1, description = "The number of nodes.")
    private int nodes;

    @Option(names = "--slots", paramLabel = "T", order = 2, description = "Times, 15 minutes apart. Default: 1.")
    private int slots = 1;

    @Option(
            names = "--degree",
            paramLabel = "D",
            order = 3,
            description = "Mean links out of a node. Default: from 3, to 10.4 at 10,000 nodes.")
    private @Nullable Double degree;

    @Option(
            names = "--sigma",
            paramLabel = "S",
            order = 4,
            description = "Each pair departs from gravity by a lognormal factor with this sigma. Default: 1.")
    private double sigma = 1;

    @Option(names = "--unit-weights", order = 5, description = "Give every link weight 1, so that many paths tie.")
    private boolean unitWeights;

    @Option(names = "--no-truth", order = 6, description = "Do not write the true matrix.")
    private boolean noTruth;

    @Option(names = "--seed", paramLabel = "S", order = 7, description = "Default: 1.")
    private long seed = 1;

    @Mixin
    private OutputOptions output;

    @Override
    int executeOn(SparkSession spark) {
        double meanDegree = degree == null ? NetworkRecipe.usualDegree(nodes) : degree;
        NetworkRecipe recipe = new NetworkRecipe(nodes, slots, meanDegree, sigma, unitWeights, seed);
        ResultFolder folder = output.claim(spark);
        GeneratedNetwork generated = new GeneratedNetwork(spark, recipe);
        folder.write(draft -> generated.writeTo(draft, noTruth ? Format.NONE : output.format));
        say("wrote " + nodes + " nodes, " + generated.network().links().size() + " links and " + slots + " slots to "
                + output.folder);
        return Main.DONE;
    }
}
