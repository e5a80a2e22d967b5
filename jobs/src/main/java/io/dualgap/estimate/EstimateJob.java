package io.dualgap.estimate;

import io.dualgap.InputException;
import io.dualgap.SolveSettings;
import io.dualgap.driver.MethodComparison;
import io.dualgap.methods.catalogue.Listing;
import io.dualgap.methods.catalogue.Methods;
import io.dualgap.methods.shard.Resources;
import io.dualgap.network.Network;
import io.dualgap.network.Routing;
import io.dualgap.partitioning.Shared;
import io.dualgap.partitioning.SparkShards;
import io.dualgap.partitioning.checkpoint.Checkpoint;
import io.dualgap.partitioning.checkpoint.SolveLog;
import io.dualgap.report.RunRecord;
import io.dualgap.series.Series;
import io.dualgap.telemetry.Telemetry;
import io.dualgap.text.Choices;
import io.dualgap.traffic.graph.RoutingShape;
import io.dualgap.traffic.graph.Topology;
import io.dualgap.traffic.linkload.DualMethod;
import io.dualgap.traffic.linkload.Formulation;
import io.dualgap.traffic.linkload.SlotSolver;
import io.dualgap.traffic.pairs.LinkEnds;
import io.dualgap.traffic.pairs.PairProfile;
import io.dualgap.traffic.pairs.PairShard;
import io.dualgap.traffic.prior.Backtest;
import io.dualgap.traffic.prior.Fluctuations;
import io.dualgap.traffic.prior.LevelLearning;
import io.dualgap.traffic.prior.PairHistory;
import io.dualgap.traffic.screening.ParallelLinks;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** One estimate, step by step: read, route, screen, form beliefs, solve each slot, and sum up. */
final class EstimateJob {
    private static final String TOO_LITTLE_HISTORY = "90% intervals need at least " + PairHistory.LEAST_MATRICES
            + " matrices in --prior, so only bounds are given";

    private final long startNanos = System.nanoTime();
    private final Network network;
    private final EstimateOptions options;
    private final SolveSettings settings;
    private final Shared<Topology> topology;
    private final List<SolveSettings> contenders;
    private final int tasks;
    private final Resources kept = new Resources();

    EstimateJob(Network network, EstimateOptions options) {
        options.check();
        this.network = network;
        this.options = options;
        this.settings = options.settings;
        this.contenders = Methods.each(settings);
        contenders.forEach(this::methodOf);
        this.tasks = settings.partitions().orElse(network.context().defaultParallelism());
        this.topology = Shared.of(network.context(), network.topology());
    }

    Estimate run(Readings readings) {
        try (Telemetry raw =
                Telemetry.load(readings.input(), topology, slots -> Schedule.runs(network.topology(), slots, tasks))) {
            return InputException.unwrapping(() -> run(raw));
        } catch (Exception e) {
            kept.close();
            throw e;
        }
    }

    private Estimate run(Telemetry raw) {
        Schedule schedule = Schedule.of(network.topology(), raw.timeline().slots());
        int shardCount = schedule == Schedule.SPREAD ? 1 : settings.partitions().orElse(network.usefulShards());
        EstimateInput.checkMemory(
                network,
                shardCount,
                options,
                contenders.stream().anyMatch(each -> methodOf(each).worksOnRows()),
                raw.timeline().slots());
        Routing routing = network.routing(shardCount);
        RoutingShape shape = network.topology().shape();
        boolean selfPairs = options.selfPairs && raw.hasTotals();
        SparkShards<PairShard> routes = kept.keep(
                SparkShards.cache(routing.shards().map(own -> new PairShard(shape, own, PairProfile.FLAT, selfPairs))));
        try (Series series = Series.of(
                        raw, network, topology, LinkEnds.conservation(network.topology(), routes), options.noise);
                History history = options.prior
                        .history()
                        .map(table -> new History(table.on(network, raw.unit()), routing.destinations()))
                        .orElse(null)) {
            long solveNanos = System.nanoTime();
            Fluctuations.Setting setting = new Fluctuations.Setting(topology, options.noiseOf(series), settings.seed());
            ChosenPrior beliefs = beliefs(routes, series, history, setting);
            Prepared prepared = new Prepared(series, beliefs, setting, selfPairs);
            MethodComparison contest = new MethodComparison(
                    "estimate",
                    options.describe(),
                    checkpoint(series, history == null ? routes : beliefs.shards()),
                    startNanos);
            MethodComparison.Won<Schedule.Fits> won =
                    contest.among(contenders, solveNanos, (own, ledger) -> solve(own, prepared, ledger));
            SparkShards<Backtest.Widths> widths =
                    options.intervals && history != null && history.matrices() >= PairHistory.LEAST_MATRICES
                            ? kept.keep(history.backtest(setting, series.means(), routes, kept))
                            : null;

            RunRecord run = EstimateRecord.annotated(won.run(), network.topology(), series, won.answer())
                    .withWarnings(beliefs.warnings())
                    .withFigures(raw.unit()
                            .map(unit -> Map.of("unit", unit.toString()))
                            .orElse(Map.of()))
                    .withFigures(beliefs.learned().isEmpty() ? Map.of() : Map.of("learned", beliefs.learned()))
                    .withWarnings(
                            options.intervals && history != null && widths == null
                                    ? List.of(TOO_LITTLE_HISTORY)
                                    : List.of());
            return new Estimate(
                    new Matrices(
                            network.in(raw.unit()),
                            series.timeline(),
                            beliefs.shards(),
                            apportioned(won.answer()),
                            widths),
                    options.intervals,
                    run,
                    kept);
        }
    }

    private Schedule.Fits apportioned(Schedule.Fits fits) {
        Shared<ParallelLinks> parallel = Shared.of(network.context(), ParallelLinks.of(network.topology()));
        return new Schedule.Fits(fits.slots().map(fit -> fit.apportioned(parallel.get())), fits.outcomes());
    }

    /** What every method of a comparison shares. */
    private record Prepared(Series series, ChosenPrior beliefs, Fluctuations.Setting setting, boolean selfPairs) {}

    private Listing methodOf(SolveSettings own) {
        return DualMethod.named(
                own.method(), network.topology().shape(), options.model.criterion(), options.allowNegative);
    }

    private MethodComparison.Finish<Schedule.Fits> solve(SolveSettings own, Prepared prepared, SolveLog ledger) {
        Series series = prepared.series;
        ChosenPrior beliefs = prepared.beliefs;
        Schedule schedule = Schedule.of(network.topology(), series.timeline().slots());
        Formulation formulation = options.formulation(beliefs.model(), series);
        String method = methodOf(own).name();
        SlotSolver solver = new SlotSolver(
                formulation,
                new SlotSolver.Choice(method, Methods.tuning(own), true),
                options.noise == null,
                options.intervals,
                topology);

        ledger.chargePasses(beliefs.passes());
        Schedule.Fits fits = schedule == Schedule.SHARDED
                ? Schedule.sharded(series, beliefs, solver, ledger)
                : new SlotTasks(own.limits(), tasks, prepared.setting).solve(series, beliefs, solver, ledger, kept);
        Map<String, Object> used = new LinkedHashMap<>();
        used.put("model", beliefs.model().label());
        used.put("method", beliefs.model() == Model.GRAVITY ? "closed-form" : method);
        used.put(
                "partitions",
                schedule == Schedule.SPREAD
                        ? Math.min(tasks, series.runs().count())
                        : beliefs.shards().count());
        used.put("schedule", Choices.label(schedule));
        used.put("self_pairs", prepared.selfPairs);
        used.putAll(formulation.balance());
        return EstimateRecord.finish(series.timeline(), fits, used);
    }

    private ChosenPrior beliefs(
            SparkShards<PairShard> routes, Series series, @Nullable History history, Fluctuations.Setting setting) {
        if (history != null) {
            return ChosenPrior.fromHistory(options.model, history, routes, series, network.topology(), kept);
        }
        if (!options.learns()) {
            return ChosenPrior.plain(options.model, routes, List.of());
        }
        LevelLearning learning = new LevelLearning(
                setting, series.routedCount(), series.means(), settings.limits().seconds() / 2);
        return ChosenPrior.fromLoads(options.model, learning, routes, series, kept);
    }

    private Optional<Checkpoint> checkpoint(Series series, SparkShards<PairShard> shards) {
        Map<String, Object> described = options.describe();
        described.put("prior", Choices.label(options.prior.kind()));
        return settings.checkpoint()
                .map(folder -> Checkpoint.open(
                        network.context(),
                        folder,
                        "estimate",
                        EstimateInput.fingerprint(network.topology(), series, shards),
                        described));
    }
}
