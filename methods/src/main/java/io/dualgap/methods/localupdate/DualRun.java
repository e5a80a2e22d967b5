package io.dualgap.methods.localupdate;

import io.dualgap.methods.Method;
import io.dualgap.methods.linalg.Vectors;
import io.dualgap.methods.shard.ShardStates;
import io.dualgap.methods.smooth.Anderson;
import io.dualgap.methods.smooth.Evaluation;
import io.dualgap.methods.split.Metric;
import io.dualgap.methods.split.Part;
import io.dualgap.methods.split.Split;
import io.dualgap.methods.split.SplitProblem;
import io.dualgap.methods.split.SplitTuning;
import java.io.Serializable;
import java.util.List;
import java.util.Map;

/**
 * A run of one round a step, whose shards keep their summands' duals. The driver holds their summed image u and a
 * centre c, and its point is argmin r(w) + u · w + ½ ‖w − c‖²_M. The round that works from a point also certifies it.
 *
 * <p>Unless the form is plain, M is ρ times the curvature, and both are revised as {@link ResidualBalancing} says. The
 * map from one centre and set of duals to the next is over-relaxed and extrapolated by {@link Anderson}'s method: the
 * shards keep their duals' history, and the driver sends the weights.
 */
final class DualRun<E extends Serializable> extends SplitRun<E> {
    private static final double RELAXATION = 1.8;

    /** The most rounds to extrapolate from, and the fewest. */
    private static final int MAX_MEMORY = 40;

    private static final int MIN_MEMORY = 4;

    /** The numbers that the history may hold on one machine, which is taken to have the driver and this many shards. */
    private static final double NUMBERS_IN_MEMORY = 4e7;

    private static final int SHARDS_ON_MACHINE = 16;

    /** An extrapolation is undone if it multiplies the squared residual by more than this. */
    private static final double MAX_GROWTH = 2;

    /** From a point whose error is below this, the duals begin as its slopes. Otherwise they begin at zero. */
    private static final double WARM = 1e-2;

    private static final double ROUNDING = 1e-13;

    private final Consensus rule;
    private final ResidualBalancing balance;
    private final ShardStates<Part<E>, DualShard> states;
    private final boolean plain;
    private final int memory;
    private final double ceiling;
    private final double rhoUnit;
    private final Anderson anderson = new Anderson();
    private List<double[]> centres = List.of();
    private List<double[]> images = List.of();
    private List<double[]> moves = List.of();

    private double[] weights;
    private double[] centre;
    private double[] image;
    private Metric curvature;
    private Consensus.Metrics metrics;
    private boolean rescaling = true;
    private double lastResidual = Double.POSITIVE_INFINITY;
    private double primalResidual;
    private double dualResidual;
    private Evaluation latest;
    private Evaluation best;

    static Method.Run start(SplitProblem problem, SplitTuning tuning, Consensus rule) {
        ResidualBalancing balance = new ResidualBalancing(tuning.split());
        return new Renewal(problem, tuning, split -> new DualRun<>(split, tuning, rule, balance));
    }

    private DualRun(Split<E> split, SplitTuning tuning, Consensus rule, ResidualBalancing balance) {
        super(split, tuning);
        balance.rebalance(false);
        this.rule = rule;
        this.balance = balance;
        this.plain = tuning.split().isPlain();
        this.centre = split.origin();
        this.memory = plain ? 1 : memory(split, rule.merges());
        this.states = (rule.merges() ? split.parts().view(Part::merged) : split.parts()).states();
        Opening opening = split.survey()
                .map(survey -> new Opening(survey.reading(), Metric.diagonal(survey.stiffness())))
                .orElseGet(this::open);
        double[] diagonal = opening.curvature.diagonal();
        int shards = split.parts().count();
        this.latest = opening.reading.evaluation();
        this.best = latest;
        this.curvature = plain ? Metric.diagonal(Vectors.filled(diagonal.length, shards)) : opening.curvature;
        this.rhoUnit = plain && tuning.split().rho().isEmpty() && Vectors.sum(diagonal) > 0
                ? Vectors.sum(diagonal) / diagonal.length / shards
                : 1;
        this.metrics = metrics();
        boolean warm = !plain && (split.ages() || latest.certificate().error() < WARM);
        this.weights = new double[] {warm ? 1 : 0};
        this.image = warm ? opening.reading.lossGradient() : new double[centre.length];
        this.ceiling = split.ages() && !plain ? ceiling(latest, curvature) : Double.POSITIVE_INFINITY;
    }

    /** A value above this is wild: it has risen by far more than a step could gain, and by a real share of itself. */
    private static double ceiling(Evaluation origin, Metric curvature) {
        return origin.value()
                + Math.abs(origin.value()) / 100
                + 10 * Vectors.dot(origin.gradient(), curvature.solver().apply(origin.gradient()));
    }

    private static int memory(Split<?> split, boolean merged) {
        int shards = split.parts().count();
        double dimension = split.origin().length;
        double inRound = 3 * dimension
                + Math.min(shards, SHARDS_ON_MACHINE) * (dimension + (double) split.duals(merged) / shards);
        return (int) Math.max(MIN_MEMORY, Math.min(MAX_MEMORY, NUMBERS_IN_MEMORY / inRound));
    }

    private record Opening(Split.Reading reading, Metric curvature) {}

    private record OpeningSums<E extends Serializable>(E sums, Metric curvature) implements Serializable {}

    /** One round. */
    private Opening open() {
        split.meter().chargeRound(2);
        OpeningSums<E> sums = states.advance(centre, (part, none, point) -> {
            DualShard shard = DualShard.at(part, point);
            return new ShardStates.Next<>(
                    shard,
                    new OpeningSums<>(part.evaluate(point), shard.curvature().metric()));
        });
        return new Opening(split.read(centre, sums.sums), sums.curvature);
    }

    private Consensus.Metrics metrics() {
        return rule.metrics(curvature, rhoUnit * balance.rho(), split.penalty(), plain);
    }

    @Override
    boolean step() {
        split.meter().chargeRound(1);
        Metric metric = metrics.driver();
        double[] point = metric.prox(split.penalty(), image, centre);

        boolean remeasure = !plain && !split.ages() && balance.isDue();
        DualShard.Reply<E> reply = round(point, remeasure);
        latest = split.read(point, reply.sums()).evaluation();
        best = isBetter(latest, best) ? latest : best;
        if (isLost()) {
            return balance.stiffen();
        }
        double[] nextImage = rescaling ? reply.image().get(0) : Vectors.plus(image, 1, reply.change());
        double[] move =
                Vectors.minus(rule.nextCentre(point, () -> metric.prox(split.penalty(), nextImage, centre)), centre);
        double residual = remember(move, nextImage, reply);
        extrapolate(residual);
        balance.record(primalResidual, dualResidual);
        rescaling = remeasure;
        if (remeasure) {
            balance.rebalance(curvature.dense());
            curvature = reply.curvature().get(0);
            metrics = metrics();
            anderson.keep(0);
            lastResidual = Double.POSITIVE_INFINITY;
        }
        return true;
    }

    private DualShard.Reply<E> round(double[] point, boolean remeasure) {
        SplitTuning own = tuning;
        long number = split.meter().rounds();
        anderson.keep(Math.min(anderson.size(), memory - 1));
        DualShard.Request request = new DualShard.Request(
                point,
                rule.localStart(point, centre),
                weights,
                anderson.size(),
                relaxation(),
                rescaling ? List.of(new DualShard.Scaling(metrics.factor(), metrics.relative())) : List.of(),
                remeasure,
                centres.isEmpty() ? List.of(split.origin()) : List.of());
        DualShard.Reply<E> reply = states.advance(
                request,
                (part, state, sent) -> state.orElseGet(
                                () -> DualShard.at(part, sent.origin().get(0)))
                        .advance(part, sent, own.work(number, part.index())));
        split.chargeVisits(reply.visits());
        return reply;
    }

    /** By value, or by the certificate where rounding hides the difference. */
    private static boolean isBetter(Evaluation next, Evaluation old) {
        boolean level = Math.abs(next.value() - old.value()) <= ROUNDING * Math.abs(old.value());
        return level ? next.certificate().error() < old.certificate().error() : next.value() < old.value();
    }

    private double relaxation() {
        return plain ? 1 : RELAXATION;
    }

    /**
     * Adds a round to the history, and returns its squared residual: the centre's move and the shards', in their
     * metrics.
     */
    private double remember(double[] move, double[] nextImage, DualShard.Reply<E> reply) {
        int kept = anderson.size();
        centres = DualShard.appended(centres, kept, Vectors.plus(centre, relaxation(), move));
        images = DualShard.appended(images, kept, Vectors.plus(nextImage, relaxation() - 1, reply.change()));
        moves = DualShard.appended(moves, kept, move);
        double[] force = metrics.driver().times(move);
        double[] ofCentre =
                moves.stream().mapToDouble(each -> Vectors.dot(each, force)).toArray();
        anderson.add(Vectors.plus(ofCentre, 1, reply.products()));
        primalResidual = Math.sqrt(Math.max(0, reply.products()[kept]));
        dualResidual = Math.sqrt(Math.max(0, ofCentre[kept]));
        return ofCentre[kept] + reply.products()[kept];
    }

    private void extrapolate(double residual) {
        int size = anderson.size();
        if (size > 2 && !(residual <= MAX_GROWTH * lastResidual)) {
            weights = Vectors.unit(size, size - 2);
            anderson.keep(0);
        } else {
            weights = anderson.weights();
            lastResidual = residual;
        }
        centre = Vectors.combination(weights, centres.toArray(double[][]::new));
        image = Vectors.combination(weights, images.toArray(double[][]::new));
    }

    /** Steps on rows are exact wherever they begin. Those on blocks cannot come back from a wild point. */
    @Override
    boolean isLost() {
        return ceiling < Double.POSITIVE_INFINITY && !(latest.value() <= ceiling);
    }

    @Override
    Evaluation latest() {
        return isLost() ? best : latest;
    }

    @Override
    Evaluation best() {
        return best;
    }

    @Override
    Map<String, Double> details() {
        return Map.of("primal_residual", primalResidual, "dual_residual", dualResidual, "rho", rhoUnit * balance.rho());
    }

    @Override
    public void close() {
        states.close();
    }
}
