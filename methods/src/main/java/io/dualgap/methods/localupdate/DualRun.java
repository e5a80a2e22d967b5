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
import java.util.Map;
import java.util.Objects;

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

    /** From a point whose error is below this, the duals begin as its slopes. Otherwise they begin at zero. */
    private static final double WARM = 1e-2;

    private static final double ROUNDING = 1e-13;

    private final Consensus rule;
    private final ResidualBalancing balance;
    private final ShardStates<Part<E>, DualShard> states;
    private final boolean plain;

    private final double ceiling;
    private final double rhoUnit;
    private final DualHistory history;

    private double[] weights;
    private double[] centre;
    private double[] image;
    private Metric curvature;
    private Consensus.Metrics metrics;
    private boolean rescaling = true;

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
        this.history = new DualHistory(plain ? 1 : memory(split, rule.merges()));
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
        extrapolate(move, nextImage, reply);
        balance.record(primalResidual, dualResidual);
        rescaling = remeasure;
        if (remeasure) {
            balance.rebalance(curvature.dense());
            curvature = reply.curvature().get(0);
            metrics = metrics();
            history.forget();
        }
        return true;
    }

    private DualShard.Reply<E> round(double[] point, boolean remeasure) {
        SplitTuning own = tuning;
        long number = split.meter().rounds();

        DualShard.Request request = new DualShard.Request(
                point,
                rule.localStart(point, centre),
                weights,
                history.makeRoom(),
                relaxation(),
                rescaling ? new DualShard.Scaling(metrics.factor(), metrics.relative()) : null,
                remeasure,
                history.isEmpty() ? split.origin() : null);
        DualShard.Reply<E> reply = states.advance(
                request,
                (part, state, sent) -> state.orElseGet(() -> DualShard.at(part, Objects.requireNonNull(sent.origin())))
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

    /** A round's squared residual is that of the centre's move and of the shards', each in its metric. */
    private void extrapolate(double[] move, double[] nextImage, DualShard.Reply<E> reply) {
        double ofShards = reply.products()[reply.products().length - 1];
        double ofCentre = history.add(
                Vectors.plus(centre, relaxation(), move),
                Vectors.plus(nextImage, relaxation() - 1, reply.change()),
                move,
                metrics.driver(),
                reply.products());
        primalResidual = Math.sqrt(Math.max(0, ofShards));
        dualResidual = Math.sqrt(Math.max(0, ofCentre));
        weights = history.weights(ofCentre + ofShards);
        centre = history.centre(weights);
        image = history.image(weights);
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
