package io.dualgap.methods.localupdate;

import io.dualgap.methods.Iterate;
import io.dualgap.methods.Method;
import io.dualgap.methods.finitesum.Block;
import io.dualgap.methods.finitesum.DualSums;
import io.dualgap.methods.finitesum.FiniteSum;
import io.dualgap.methods.finitesum.Metric;
import io.dualgap.methods.finitesum.RowModel;
import io.dualgap.methods.shard.Seeds;
import io.dualgap.methods.shard.ShardStates;
import io.dualgap.methods.smooth.Evaluation;
import java.io.Serializable;
import java.util.List;

/**
 * A run of one round a step, whose shards keep their rows' duals between rounds. The round that works from a point also
 * certifies it.
 *
 * @param <S> what a shard keeps
 */
abstract class DualRun<S extends Serializable> {
    final FiniteSum problem;
    final ResidualBalancing balance = new ResidualBalancing();
    final ShardStates<Block, S> states;
    private final long seed;
    private boolean begun;

    /** What every shard knows of a round. */
    record Terms(RowModel model, boolean dense, double rho, boolean first, boolean remeasure, long seed, long number)
            implements Serializable {
        /**
         * A shard's part in either method: improves its duals and, in place, its point x, and evaluates the driver's.
         */
        ShardStates.Next<Duals, Report> ascend(Block block, Duals duals, Metric metric, double[] x, double[] point) {
            double[] alphas = duals.alphas().clone();
            double visits = first
                    ? 0
                    : new LocalAscent(block, model.loss(), metric)
                            .improve(alphas, x, Seeds.random(seed, number, block.index()));
            DualSums sums = model.sum(block, alphas);
            Duals next = new Duals(alphas, sums.image(), duals.stiffness(), duals.curvature());
            return new ShardStates.Next<>(
                    remeasure ? next.remeasured(block, model, x) : next,
                    new Report(visits, sums, model.evaluate(block, point, RowModel.Extra.NOTHING)));
        }
    }

    /** What the shards report in either method: the rows visited, their duals, and the loss at the driver's point. */
    record Report(double visits, DualSums duals, RowModel.Sums loss) implements Serializable {}

    DualRun(FiniteSum problem, long seed) {
        this.problem = problem;
        this.seed = seed;
        this.states = problem.shards().states();
    }

    /** The first round only sets the duals up. */
    abstract Iterate round(Terms terms);

    final Method.Run start() {
        return Method.repeating(this::nextRound, states::close);
    }

    private Iterate nextRound() {
        boolean first = !begun;
        begun = true;
        problem.meter().chargeRound(2);
        return round(new Terms(
                problem.model(),
                problem.hasFewColumns(),
                balance.rho(),
                first,
                !first && balance.isDue(),
                seed,
                problem.meter().rounds()));
    }

    final Evaluation certify(double[] point, Report report) {
        problem.chargeVisits(report.visits);
        return problem.read(point, report.loss, List.of(report.duals)).evaluation();
    }

    /** A norm from its square, which rounding may have made negative. */
    static double root(double square) {
        return Math.sqrt(Math.max(0, square));
    }
}
