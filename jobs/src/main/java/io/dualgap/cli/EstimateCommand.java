package io.dualgap.cli;

import io.dualgap.InputException;
import io.dualgap.SolveSettings;
import io.dualgap.assign.CountsJob;
import io.dualgap.assign.RoadInput;
import io.dualgap.cli.options.GivenOptions;
import io.dualgap.cli.options.NetworkOptions;
import io.dualgap.cli.options.OptionValues;
import io.dualgap.cli.options.ReadingOptions;
import io.dualgap.cli.options.RoadOptions;
import io.dualgap.driver.FinishedJob;
import io.dualgap.estimate.Estimate;
import io.dualgap.estimate.Model;
import io.dualgap.estimate.Prior;
import io.dualgap.estimate.Readings;
import io.dualgap.estimate.TrafficEstimator;
import io.dualgap.methods.shard.Resources;
import io.dualgap.network.DemandTable;
import io.dualgap.network.Network;
import io.dualgap.network.NodeRoles;
import io.dualgap.network.TrafficMatrix;
import io.dualgap.ports.PortListing;
import io.dualgap.text.Choices;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Stream;
import org.apache.spark.sql.SparkSession;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** {@code dualgap estimate}. */
@Command(
        name = "estimate",
        description = {
            "Estimate the traffic between every pair of nodes from link loads.",
            "'dualgap methods' lists the methods."
        },
        footer = "%nExample:%n  dualgap estimate --links links.csv --loads loads.csv --totals totals.csv --out result")
final class EstimateCommand extends JobCommand {
    @Mixin
    private NetworkOptions networkOptions;

    @Mixin
    private ReadingOptions readingOptions;

    @Option(
            names = "--prior",
            paramLabel = "gravity|uniform|FILE",
            order = 15,
            description = "A file has earlier matrices: [time],src,dst,demand. Default: gravity.")
    private String prior = "gravity";

    @Option(names = "--truth", paramLabel = "FILE", order = 16, description = "[time],src,dst,demand, only to score.")
    private @Nullable String truth;

    @Option(
            names = "--model",
            paramLabel = "MODEL",
            completionCandidates = OptionValues.TrafficModels.class,
            order = 20,
            description = "auto (default), gravity, tomogravity, mmi, temporal, least-squares or simplex-entropy.")
    private @Nullable String model;

    @Option(
            names = "--noise",
            paramLabel = "R",
            order = 21,
            description = "A reading's relative standard error; 0 makes readings constraints. Default: measured.")
    private @Nullable Double noise;

    @Option(names = "--no-self", order = 22, description = "Do not estimate traffic from a node to itself.")
    private boolean noSelf;

    @Option(
            names = "--load-weight",
            paramLabel = "L",
            order = 23,
            description = "For least-squares and simplex-entropy. Default: 1.")
    private @Nullable Double loadWeight;

    @Option(
            names = "--prior-weight",
            paramLabel = "MU",
            order = 24,
            description = "For least-squares (default 0.01) and simplex-entropy (default 1e-5).")
    private @Nullable Double priorWeight;

    @Option(names = "--allow-negative", order = 25, description = "Let least-squares range over all real demands.")
    private boolean allowNegative;

    @Option(
            names = "--intervals",
            order = 26,
            description = "Write each pair's bounds and, with a --prior table, a 90%% interval.")
    private boolean intervals;

    @Option(names = "--trust", order = 27, description = "Write how far the readings pin down each pair.")
    private boolean trust;

    @Option(
            names = "--counts",
            paramLabel = "FILE",
            order = 29,
            description = "Instead of --loads, on roads: link,count. The --prior trips are corrected to meet them.")
    private @Nullable String counts;

    @Mixin
    private RoadOptions roads;

    private void refuse(String reason, String... options) {
        for (String option : options) {
            InputException.require(!spec.commandLine().getParseResult().hasMatchedOption(option), option + reason);
        }
    }

    private int fromCounts(SparkSession spark, String file) {
        refuse(
                " does not apply to --counts",
                "--routing",
                "--loads",
                "--totals",
                "--counters",
                "--slot-seconds",
                "--ports",
                "--ignore-ports",
                "--prometheus",
                "--from",
                "--until",
                "--known",
                "--truth",
                "--model",
                "--no-self",
                "--load-weight",
                "--prior-weight",
                "--allow-negative",
                "--intervals",
                "--trust");
        InputException.require(
                spec.commandLine().getParseResult().hasMatchedOption("--prior"),
                "--counts needs an old matrix as --prior");
        InputException.require(
                noise == null || noise == 0, "with --counts, --noise can only be 0, or else is measured");
        RoadInput request = roads.request(Objects.requireNonNull(inputs.files().get("links")), inputs);
        output.allowOmx();
        inputs.add("counts", file).add("prior", prior);
        return complete(
                spark,
                (settings, kept) ->
                        CountsJob.correctMatrix(spark, request, file, prior, noise != null, settings, kept));
    }

    @Override
    int executeOn(SparkSession spark) {
        networkOptions.addTo(inputs);
        readingOptions.checkServerOptions();
        if (counts != null) {
            return fromCounts(spark, counts);
        }
        refuse(" applies to --counts", "--toll-weight", "--distance-weight");
        Optional<Prior> builtIn = Stream.of(Prior.gravity(), Prior.uniform())
                .filter(each -> each.toString().equals(prior))
                .findFirst();
        readingOptions.addTo(inputs);
        inputs.add("nodes", roads.nodes().orElse(null))
                .add("truth", truth)
                .add("prior", builtIn.isPresent() ? null : prior);
        return complete(spark, inputs.paths(), (settings, kept) -> fromLoads(spark, builtIn, settings, kept));
    }

    @Override
    List<String> outputsNamedLikeInputs() {
        return List.of("links.csv");
    }

    private FinishedJob fromLoads(SparkSession spark, Optional<Prior> builtIn, SolveSettings settings, Resources kept) {
        InputException.require(
                !trust || !"gravity".equalsIgnoreCase(model),
                "--trust does not apply to gravity, which fits no reading");
        Network given = networkOptions.read(spark, inputs);
        Network network = roads.nodes()
                .map(path -> NodeRoles.applied(given, path, inputs.options()))
                .orElse(given);
        TrafficEstimator estimator = new GivenOptions<>(TrafficEstimator.on(network))
                .and(model, (each, name) -> each.model(Choices.of("--model", name, Model.values())))
                .and(noise, TrafficEstimator::noise)
                .and(loadWeight, TrafficEstimator::loadWeight)
                .and(priorWeight, TrafficEstimator::priorWeight)
                .value()
                .prior(builtIn.orElseGet(() -> Prior.of(TrafficMatrix.read(spark, prior, inputs.options()))))
                .selfPairs(!noSelf)
                .allowNegative(allowNegative)
                .intervals(intervals)
                .settings(settings);
        PortListing ports = new PortListing();
        Readings readings = readingOptions.read(spark, inputs).listingPortsIn(ports);
        // The truth is parsed first, so that a flaw in it does not waste the solve.
        Optional<TrafficMatrix> actual =
                Optional.ofNullable(truth).map(path -> TrafficMatrix.read(spark, path, inputs.options()));
        Optional<DemandTable> asGiven = actual.map(matrix -> kept.keep(matrix.on(network)));
        Estimate estimate = kept.keep(estimator.estimate(readings));
        Optional<DemandTable> converted = actual.filter(
                        matrix -> estimate.unit().isPresent() && matrix.unit().isPresent())
                .map(matrix -> kept.keep(matrix.on(network, estimate.unit())));
        return new FinishedJob(
                converted.or(() -> asGiven).map(estimate::scoredAgainst).orElseGet(estimate::record),
                (draft, format, record) -> {
                    if (trust) {
                        estimate.writeTrustTo(draft, format);
                    }
                    ports.writeTo(draft);
                    estimate.writeTo(draft, format, record);
                });
    }
}
