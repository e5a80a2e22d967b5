package io.dualgap.estimate;

import io.dualgap.InputException;
import io.dualgap.SolveSettings;
import io.dualgap.io.Choices;
import io.dualgap.network.Network;
import io.dualgap.network.Topology;
import io.dualgap.partitioning.Shared;
import io.dualgap.partitioning.SparkShards;
import io.dualgap.report.RunRecord;
import io.dualgap.report.Timing;
import io.dualgap.solving.Checkpoint;
import io.dualgap.solving.Ledger;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Estimates the traffic between every pair of nodes from link loads. Immutable: each setter returns a changed copy.
 *
 * <pre>{@code
 * Estimate estimate = TrafficEstimator.on(Network.read(spark, "links.csv"))
 *     .model(Model.MMI)
 *     .estimate(Readings.of(loads).withTotals(totals));
 * }</pre>
 */
public final class TrafficEstimator {
    private static final double SQUARES_PRIOR_WEIGHT = 1e-2;
    private static final double ENTROPY_PRIOR_WEIGHT = 1e-5;

    private final Network network;
    private Model model = Model.AUTO;
    private Prior prior = Prior.gravity();
    private @Nullable Double noise;
    private @Nullable Double loadWeight;
    private @Nullable Double priorWeight;
    private boolean selfPairs = true;
    private boolean allowNegative;
    private SolveSettings settings = SolveSettings.defaults();

    private TrafficEstimator(Network network) {
        this.network = network;
    }

    public static TrafficEstimator on(Network network) {
        return new TrafficEstimator(network);
    }

    public TrafficEstimator model(Model choice) {
        return with(copy -> copy.model = choice);
    }

    public TrafficEstimator prior(Prior choice) {
        return with(copy -> copy.prior = choice);
    }

    /** A reading's relative standard error. Zero makes the readings constraints. By default it is measured. */
    public TrafficEstimator noise(double relativeError) {
        InputException.require(
                relativeError >= 0 && Double.isFinite(relativeError),
                "--noise must be 0 or more, not " + relativeError);
        return with(copy -> copy.noise = relativeError);
    }

    /** The weight L of the loads in {@link Model#LEAST_SQUARES} and {@link Model#SIMPLEX_ENTROPY}. */
    public TrafficEstimator loadWeight(double weight) {
        InputException.require(weight > 0 && Double.isFinite(weight), "--load-weight must be above 0, not " + weight);
        return with(copy -> copy.loadWeight = weight);
    }

    /** The weight μ of the prior in {@link Model#LEAST_SQUARES} and {@link Model#SIMPLEX_ENTROPY}. */
    public TrafficEstimator priorWeight(double weight) {
        InputException.require(weight > 0 && Double.isFinite(weight), "--prior-weight must be above 0, not " + weight);
        return with(copy -> copy.priorWeight = weight);
    }

    /** Whether traffic from a node to itself is estimated. It is by default, if there are totals to show it. */
    public TrafficEstimator selfPairs(boolean estimated) {
        return with(copy -> copy.selfPairs = estimated);
    }

    /** Lets {@link Model#LEAST_SQUARES} range over all real demands. */
    public TrafficEstimator allowNegative(boolean allowed) {
        return with(copy -> copy.allowNegative = allowed);
    }

    public TrafficEstimator settings(SolveSettings choice) {
        return with(copy -> copy.settings = choice);
    }

    /**
     * Runs the estimate. Check its {@link Summary#status() status}: one that stopped short is returned, not thrown.
     *
     * @throws InputException if the readings, the prior or the settings cannot be used
     */
    public Estimate estimate(Readings readings) {
        long startNanos = System.nanoTime();
        checkSettings();
        Topology topology = network.topology();
        DualMethod method = DualMethod.named(settings.method(), topology.shape(), model);
        int tasks = settings.partitions().orElse(network.context().defaultParallelism());
        Shared<Topology> shared = Shared.of(network.context(), topology);
        try (Series series = Series.load(network, shared, readings, slots -> Schedule.runs(topology, slots, tasks))) {
            Schedule schedule = Schedule.of(topology, series.timeline().slots());
            int shardCount =
                    schedule == Schedule.SPREAD ? 1 : settings.partitions().orElse(network.usefulShards());
            EstimateInput.checkMemory(network, shardCount, prior, method);
            SparkShards<PairShard> shards =
                    PairShards.build(network, shardCount, prior, selfPairs && series.hasTotals());
            Formulation formulation = formulation(series);

            Ledger ledger = new Ledger(settings, checkpoint(series, shards));
            long solveNanos = System.nanoTime();
            SlotSolver solver = new SlotSolver(
                    formulation, new SlotSolver.Choice(method, settings.seed(), settings.sgd()), noise == null, shared);
            Schedule.Fits fits;
            try (ledger) {
                fits = schedule == Schedule.SHARDED
                        ? Schedule.sharded(series, shards, solver, ledger)
                        : Schedule.spread(series, shards, solver, ledger, settings.limits(), tasks);
            }
            Timing timing = new Timing(startNanos, solveNanos, System.nanoTime());

            Map<String, Object> used = describe();
            used.put("model", formulation.model().label());
            used.put("method", formulation.model() == Model.GRAVITY ? "closed-form" : Choices.label(method));
            used.put(
                    "partitions",
                    schedule == Schedule.SPREAD ? Math.min(tasks, series.runs().count()) : shards.count());
            used.put("schedule", Choices.label(schedule));
            used.put("self_pairs", selfPairs && series.hasTotals());
            used.putAll(formulation.balance());
            RunRecord run =
                    EstimateRecord.of(topology, series, fits, ledger, new RunRecord.Settings(describe(), used), timing);
            return new Estimate(network, series.timeline(), shards, fits, run);
        }
    }

    private Optional<Checkpoint> checkpoint(Series series, SparkShards<PairShard> shards) {
        Map<String, Object> described = describe();
        described.put("prior", Choices.label(prior.kind()));
        return settings.checkpoint()
                .map(folder -> Checkpoint.open(
                        network.context(),
                        folder,
                        "estimate",
                        EstimateInput.fingerprint(network.topology(), series, shards),
                        described));
    }

    private void checkSettings() {
        InputException.require(
                model.isWeighted() || (loadWeight == null && priorWeight == null),
                "--load-weight and --prior-weight apply to the models least-squares and simplex-entropy");
        InputException.require(
                !model.isWeighted() || noise == null,
                "--noise does not apply to " + model.label() + "; set --load-weight and --prior-weight");
        InputException.require(
                model == Model.LEAST_SQUARES || !allowNegative, "--allow-negative applies to the model least-squares");
    }

    private Formulation formulation(Series series) {
        // Readings that balance to well within the tolerance are exact but for rounding.
        boolean noisy = series.measuredNoise() > settings.tolerance() / 10;
        double measured = noisy ? Math.max(SlotSolver.LEAST_NOISE, series.measuredNoise()) : 0;
        double usualPriorWeight = model == Model.LEAST_SQUARES ? SQUARES_PRIOR_WEIGHT : ENTROPY_PRIOR_WEIGHT;
        return new Formulation(
                model == Model.AUTO ? Model.MMI : model,
                prior.kind(),
                Objects.requireNonNullElse(noise, measured),
                Objects.requireNonNullElse(loadWeight, 1.0),
                Objects.requireNonNullElse(priorWeight, usualPriorWeight),
                allowNegative);
    }

    private Map<String, Object> describe() {
        Map<String, Object> described = settings.describe();
        described.put("model", model.label());
        described.put("prior", prior.toString());
        described.put("self_pairs", selfPairs);
        if (model.isWeighted()) {
            described.put("load_weight", Objects.requireNonNullElse(loadWeight, SolveSettings.AUTO));
            described.put("prior_weight", Objects.requireNonNullElse(priorWeight, SolveSettings.AUTO));
            described.put("allow_negative", allowNegative);
        } else {
            described.put("noise", Objects.requireNonNullElse(noise, SolveSettings.AUTO));
        }
        return described;
    }

    private TrafficEstimator with(Consumer<TrafficEstimator> change) {
        TrafficEstimator copy = new TrafficEstimator(network);
        copy.model = model;
        copy.prior = prior;
        copy.noise = noise;
        copy.loadWeight = loadWeight;
        copy.priorWeight = priorWeight;
        copy.selfPairs = selfPairs;
        copy.allowNegative = allowNegative;
        copy.settings = settings;
        change.accept(copy);
        return copy;
    }
}
